import { variantWiring } from './variant.js';

const ORBITAL = { sizes: [['20x4']] };
/** Repair never rewrites a backpack's last cell while that is blank, and at this size the faults find it filled. */
const BACKPACK = { sizes: [['16x2']] };
/** Its contrast has 51 steps. */
const NARROW = {
  sizes: [['16x2', { model: 633 }]],
  contrastOf: (setting) => Math.round(Math.round((setting * 50) / 63) * 1.26),
};
const WIDE = { sizes: [['20x4', { model: 635 }]] };

/** The other readings of what the documents leave open. */
const variants = [
  [
    'matrix-orbital',
    'slow firmware that times out and drops held keys',
    { byteMs: 0.7, timeoutMs: 20, dropsHeldKeys: true },
    ORBITAL,
  ],
  [
    'matrix-orbital',
    'the type of an LCD2041',
    { type: 0x05, oneOutput: true, noKeypad: true },
    { ...ORBITAL, lacks: ['keys', 'outputs'] },
  ],
  [
    'matrix-orbital',
    'a reversed VFD that has one output',
    { type: 0x0f, oneOutput: true, reversedVfd: true },
    {
      ...ORBITAL,
      settings: { displayType: 'vfd' },
      lacks: ['brightness', 'outputs'],
    },
  ],
  // It may be Adafruit's backpack, so repair leaves out the commands that would write that one's EEPROM.
  [
    'matrix-orbital',
    'no replies',
    { silent: true },
    {
      ...BACKPACK,
      warning: /txWired: false/,
      lacks: ['keys', 'modes altered', 'board power cycle', 'healing without repair'],
    },
  ],
  [
    'matrix-orbital',
    "Adafruit's dialect and no banner",
    { silent: true },
    { ...BACKPACK, settings: { dialect: 'adafruit' }, lacks: ['healing without repair'] },
  ],
  ['crystalfontz', 'the first firmware, and slow replies', { refuses: [0x1f], replyMs: 50 }, NARROW],
  ['crystalfontz', 'a parser that waits for silence after damage', { quietMs: 100 }, WIDE],
  [
    'crystalfontz',
    'no version, no contrast and no LEDs',
    { refuses: [0x01, 0x0d], ignores: [0x22] },
    {
      ...WIDE,
      warning: /refuses.*0x0D/,
      lacks: ['contrast', 'outputs', 'settings altered'],
    },
  ],
  [
    'crystalfontz',
    'no replies',
    { silent: true },
    { ...WIDE, warning: /No Crystalfontz 635 answers/, lacks: ['keys'] },
  ],
];

/** Wirings beside each driver's default. */
export const wirings = [
  {
    label: "matrix-orbital in Adafruit's dialect",
    driver: 'matrix-orbital',
    settings: { dialect: 'adafruit' },
    sizes: [['8x2'], ['16x2'], ['20x4']],
  },
  ...variants.map(variantWiring),
];

/** By driver, what it needs beside its name: `settings`, `sizes` and `settingsFor(size)`. */
export const defaults = {
  'matrix-orbital': { sizes: [['8x2'], ['16x2'], ['20x2'], ['20x4'], ['40x2'], ['40x4']] },
  crystalfontz: {
    sizes: [
      ['16x2', { model: 533 }],
      ['20x2', { model: 631 }],
      ['20x4', { model: 635 }],
    ],
  },
};
