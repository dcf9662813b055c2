/** Wirings beside each driver's default. */
export const wirings = [
  {
    label: "matrix-orbital in Adafruit's dialect",
    driver: 'matrix-orbital',
    settings: { dialect: 'adafruit' },
    sizes: [['8x2'], ['16x2'], ['20x4']],
  },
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
