/**
 * Reads a board's own keypad. A driver takes one call at a time, so the panel finds the time for these calls.
 * The keys themselves never pass through the panel.
 */
export interface KeyPolling {
  /** Infinity for a keypad that pushes its keys. */
  readonly pollMs: number;
  readonly dueAtMs: number;
  /** The next poll is long overdue. */
  readonly stalled: boolean;
  /** How many cells may be written between two calls of `makeWay`. */
  readonly cellsBetweenPolls: number;
  /** The panel sets this. It is called when `dueAtMs` has come forward. */
  onDue: (() => void) | undefined;
  poll(): Promise<void>;
  /** For the pauses in a single frame, which should appear quickly. */
  pollIfLate(): Promise<void>;
  /** Comes before each short piece of work that can wait. It polls now if the piece would hold up the poll. */
  makeWay(): Promise<void>;
  /** A transfer of the board has failed. */
  interrupted(offline: boolean): void;
  /** Keeps presses back until `deliver`. */
  hold(): void;
  deliver(): void;
}
