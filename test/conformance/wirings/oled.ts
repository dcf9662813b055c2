import { variantWiring } from './variant.js';

const SMALL = { sizes: [['16x2'], ['10x4']] };
const UNREAD = { ...SMALL, warning: /readBack: false/ };

/** Wirings beside each driver's default. */
export const wirings = [
  [
    'ssd1306',
    'a lasting window and short memory for arguments',
    { windowBindsPages: true, forgetsAtStop: true },
    { sizes: [['20x4']] },
  ],
  ['sh1106', 'a charge pump that starts off', { pumpStartsOff: true }, SMALL],
  ['sh1106', 'a status that is always "on"', { status: 0x00 }, SMALL],
  ['sh1106', 'a status that is always "off"', { status: 0xff }, UNREAD],
  ['sh1106', 'no answer to reads', { status: 'refused' }, UNREAD],
].map(variantWiring);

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
