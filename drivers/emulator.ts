import type { Dots, Geometry, Position } from './driver.js';
import type { EmulatedInterrupt } from './keypad-interrupt.js';

/** Byte `n` of a transfer, counted from 0, has arrived at `startMs + (n + 1) * byteMs`. */
export interface Wire {
  /** On I2C, the end of the address byte. */
  startMs: number;
  byteMs: number;
}

/** A seeded source of numbers from 0 up to, but not including, 1. */
export type Random = () => number;

/** What an emulated panel shows. */
export interface EmulatedGlass {
  /** Overruns, bytes sent while busy and malformed commands. Any of them fails a test. */
  readonly violations: string[];
  /** How often it was cleared, and how many cells and rows of glyphs were written, changed or not. */
  readonly counts: { clears: number; cells: number; glyphRows: number };
  /** The controller's own cursor. A graphic panel has none: its cursor is among the dots. */
  readonly cursorOn?: boolean;
  readonly blinkOn?: boolean;
  /** On a graphic panel, the lit pixels that belong to no cell's dots. */
  readonly strayPixels?: number;
  /** The cell that the controller's cursor is in, if any. A single HD44780 may leave this out. */
  cursorAt?(geometry: Geometry): Position | undefined;
  /** For each cell, its code in the ROM or else its dots, whether or not the display is on. */
  visibleCells(geometry: Geometry): (number | Dots)[][];
}

export interface KeypadEmulator {
  readonly interruptLine?: EmulatedInterrupt;
  /** Presses a key and lets go after `holdMs`. A press that comes while a key is down waits its turn. */
  press(code: number, holdMs?: number): void;
}

/** A board, written from its datasheet alone: it imports no constant from its driver. */
export interface Emulator extends Partial<KeypadEmulator> {
  readonly lcd: EmulatedGlass;
  /** The backlight is lit, or the board has no control over it. */
  readonly backlight: boolean;
  /** The glass shows its characters: the controller's display is on and nothing else blanks it. */
  readonly showing: boolean;
  readonly contrast?: number;
  /** "#rrggbb". */
  readonly color?: string;
  /** In the board's own steps; more is brighter. */
  readonly brightness?: number;
  /** LEDs and general outputs. */
  readonly outputs?: readonly boolean[];
  readonly eepromWrites: number;
  /** Mishaps of this board that its driver must heal, beyond those of `lcd`. None raises a bus error. */
  readonly faults: Readonly<Record<string, (random: Random) => void>>;
  powerCycle(): void;
}

/** What an I2C bus needs of a chip. */
export interface EmulatedChip {
  /** Until this time the board stretches the clock, on a bus that lets it. */
  readonly stretchUntilMs?: number;
  answers(address: number): boolean;
  /** One transfer, ended by STOP. A scan's probe has no bytes. */
  write(address: number, bytes: Uint8Array, wire: Wire): void;
  read(address: number, length: number, wire: Wire): Uint8Array;
}

/** What a serial line needs of the device at its far end. */
export interface EmulatedUart {
  /** `byteMs` is ten bits at the sender's baud rate. */
  receive(bytes: Uint8Array, wire: Wire): void;
  /** The board's TX line. */
  transmit: (bytes: Uint8Array) => void;
}

export interface I2cEmulator extends Emulator, EmulatedChip {}
export interface SerialEmulator extends Emulator, EmulatedUart {}
