import type { KeyMap } from '../../keypad.js';
import type { RomName } from '../../roms.js';

export interface ModelFacts {
  cols: number;
  rows: number;
  baudRate: number;
  rom: RomName;
  /** The module's highest contrast, and ours to start with, from 0 to 63. */
  contrast: { top: number; usual: number };
  /** Each key's press code, in the order of the bits in a key mask. Its release is that plus their number. */
  keyCodes: readonly number[];
  keyMap: KeyMap;
  /** The index of each LED: green from the top, then red from the top. */
  leds: readonly number[];
}

const sixKeys = {
  keyCodes: [1, 5, 6, 3, 4, 2],
  keyMap: { 1: 'Up', 2: 'Down', 3: 'Left', 4: 'Right', 5: 'Select', 6: 'Back' },
};

const narrow: ModelFacts = {
  ...{ cols: 16, rows: 2, baudRate: 19_200, rom: 'a00', leds: [], ...sixKeys },
  contrast: { top: 50, usual: 20 },
};

const wide: ModelFacts = {
  ...{ cols: 20, rows: 4, baudRate: 115_200, rom: 'ks0073', leds: [11, 9, 7, 5, 12, 10, 8, 6], ...sixKeys },
  // One 635 did not answer 255.
  contrast: { top: 254, usual: 27 },
};

export const MODELS = {
  533: narrow,
  631: {
    ...{ ...wide, rows: 2, leds: [], keyCodes: [13, 14, 15, 16] },
    // Unmarked keys: upper left, upper right, lower left, lower right.
    keyMap: { 13: 'Up', 14: 'Select', 15: 'Down', 16: 'Back' },
  },
  633: narrow,
  635: wide,
  735: wide,
  835: wide,
} satisfies Record<number, ModelFacts>;

export type ModelNumber = keyof typeof MODELS;

export const MODEL_NUMBERS = Object.keys(MODELS).map(Number) as ModelNumber[];

export interface Options {
  model: ModelNumber;
  baudRate?: number;
}
