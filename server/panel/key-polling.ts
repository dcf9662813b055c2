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
  poll(): Promise<void>;
  /** For the pauses in a long paint. */
  readonly pollIfLate: () => Promise<void>;
  /** A transfer of the board has failed. */
  interrupted(offline: boolean): void;
  /** Keeps presses back until `deliver`. */
  hold(): void;
  deliver(): void;
}
