/** Wirings beside each driver's default. */
export const wirings = [];

/** By driver, what it needs beside its name: `settings`, `sizes` and `settingsFor(size)`. */
export const defaults = {
  ssd1306: {
    sizes: [
      ['21x8'],
      ['21x4', { pixels: '128x32' }],
      ['10x4'],
      ['10x2', { pixels: '128x32', flip: true }],
      ['16x2'],
    ],
  },
  sh1106: { sizes: [['21x8'], ['10x4', { flip: true }], ['5x8'], ['16x3', { flip: true }]] },
};
