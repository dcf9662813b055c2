export interface KeyChange {
  code: number;
  action: 'press' | 'release';
  /** A digit from a keyboard's top row. In text it is that digit, not a telephone key with letters on it. */
  literal?: boolean;
}

/** The name of each key, by its code. */
export type KeyMap = Readonly<Record<number, string>>;

/**
 * A source of keys: a board's own keypad, or one with a connection of its own. A polled keypad has `poll`, and
 * a pushing one has `listen`. Both call `report` for each key in order, and `lost` at the point in that order
 * where a press may be missing.
 */
export interface Keypad {
  /** It keeps no presses, so one that comes and goes between two polls is never seen. */
  readonly unbuffered?: boolean;
  /**
   * Reads all the keys that are waiting. Each is reported as it is read, so a later error cannot lose it. A board
   * with no key buffer may go on using the latest `report` during long writes.
   */
  poll?(report: (change: KeyChange) => void, lost?: () => void): Promise<void>;
  /**
   * Makes the interrupt line go low and then high again, which proves its wire. Without this, an unbuffered keypad
   * is polled until a press has proved it.
   */
  pulseInterrupt?(): Promise<void>;
  /** Called once, before any `init`. Keys are then reported as they arrive. */
  listen?(report: (change: KeyChange) => void, lost: () => void): void;
}

/** A keypad with a connection of its own. The caller makes one call at a time, and `init` after a rejection. */
export interface KeypadDriver extends Keypad {
  /** The keys that the device has turned out to have, where its map names more. */
  readonly codes?: ReadonlySet<number> | undefined;
  /** From any state to one in which keys can be read. */
  init(): Promise<void>;
  /** Rejects once the device has gone. It is called about twice a second, on a keypad that is not polled. */
  check?(): Promise<void>;
  /** Ends whatever it does by itself. No key is reported afterwards. */
  stop?(): void;
}
