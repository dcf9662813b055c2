import type { Keypad } from './keypad.js';
import type { Warnings } from './warnings.js';

export type CursorStyle = 'off' | 'underline' | 'blink';

/** A driver ignores the fields that its board lacks. */
export interface PanelSettings {
  backlight: boolean;
  power: boolean;
  cursor: CursorStyle;
  /** 0 to 63. */
  contrast?: number;
  /** "#rrggbb". */
  color?: string;
  /** 0 to 100. `backlight: false` is dark whatever this says. */
  brightness?: number;
  /** LEDs and general outputs, one for each that the board has. */
  outputs?: boolean[];
}

/** In cells. A board may add what it needs to know about their addresses. */
export interface Geometry {
  cols: number;
  rows: number;
}

/** Both count from 0. */
export interface Position {
  row: number;
  col: number;
}

/** Eight rows from the top, of five bits each; the highest bit is the left dot. */
export type Dots = readonly number[];

/** A character in the board's ROM, or the glyph in a slot. A board with unlimited glyphs gets only dots. */
export type BoardCell = { code: number } | { slot: number } | DrawnCell;

export interface DrawnCell {
  dots: Dots;
  /** Its right column of dots goes on across the gap to the next cell, as a bar's does. */
  joins?: boolean;
}

/** Cells that follow one another in the driver's `writeOrder`, from this position on. */
export interface Run extends Position {
  cells: readonly BoardCell[];
}

/** What the planner weighs when it bridges a gap between changed cells. Any one unit will do. */
export interface PaintCosts {
  /** Starting another run. */
  move: number;
  /** One more cell in a run. */
  cell: number;
}

/**
 * One display. The caller makes one call at a time. After a rejection it paints nothing until `restore` or
 * `init` has run to its end, because part of a failed write may have arrived. Start-up, painting and repair
 * write no EEPROM.
 */
export interface Driver {
  readonly costs: PaintCosts;
  /** The stretches of cells that the board can fill without a move. A run stays in one. Default: the rows. */
  readonly writeOrder?: readonly (readonly Position[])[];
  /** The board's own keypad. Its polls count as calls to the driver. */
  readonly keypad?: Keypad;
  /** Ordinary traffic has shown that the board restarted or lost a command. It asks for `restore`. */
  readonly disturbed?: boolean;
  /** Doubts about a board that may well show text. They are no reason to keep it offline. */
  readonly warnings?: Warnings;
  /** With `timing: auto`, the board is still getting the short delays. */
  readonly usesShortDelays?: boolean;
  /** How often to `check`, if a second is too long to report a pulled cable within two. */
  readonly checkMs?: number;
  /** From any state to a cleared panel with these settings. Keeps buffered keys. */
  init(settings: PanelSettings): Promise<void>;
  /**
   * From any state to the modes that `init` leaves, without a clear or any visible change to a healthy
   * panel; the caller then rewrites glyphs and cells. Each `yield` hands the board back, usable, for
   * painting and key polls during at least that many milliseconds. `settings` gives the current ones.
   */
  restore(settings: () => PanelSettings): AsyncGenerator<number, void>;
  /** Follows `restore` once every cell is rewritten: the time to light a panel whose memory was garbage. */
  redrawn?(settings: PanelSettings): Promise<void>;
  /** A cheap look at the controller, about once a second. False asks for `restore`. */
  check?(): Promise<boolean>;
  /** Sends something short that changes nothing, so that a pulled cable shows while the text stands still. */
  ping(settings: PanelSettings): Promise<void>;
  /** Sends the settings that differ. */
  apply(settings: PanelSettings, previous: PanelSettings): Promise<void>;
  /** A board with unlimited glyphs has no slots, and leaves this out. */
  defineGlyph?(slot: number, dots: Dots): Promise<void>;
  paint(runs: readonly Run[]): Promise<void>;
  /** While there is a cursor, this follows each paint and each new glyph. Among dots, the caller draws it. */
  placeCursor?(at: Position): Promise<void>;
  /** The last call. It leaves the board as other programs expect to find it, and changes nothing visible. */
  stop?(): Promise<void>;
}
