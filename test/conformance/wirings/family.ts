const PINS = { rs: 20, e: 21, d4: 6, d5: 13, d6: 19, d7: 26, backlight: 12 };

/** Wirings beside each driver's default. */
export const wirings = [
  { label: 'pcf8574 with a 40x4', driver: 'pcf8574', sizes: [['40x4']] },
  {
    label: 'pcf8574 with a WS0010',
    driver: 'pcf8574',
    settings: { controller: 'ws0010' },
    sizes: [['16x2'], ['20x4']],
  },
  {
    label: 'aip31068 with a Waveshare backlight',
    driver: 'aip31068',
    settings: { backlightChip: 'waveshare' },
    sizes: [['16x2']],
  },
  { label: 'gpio with a 40x4', driver: 'gpio', settings: { pins: { ...PINS, e2: 22 } }, sizes: [['40x4']] },
];

/** By driver, what it needs beside its name: `settings`, `sizes` and `settingsFor(size)`. */
export const defaults = {
  us2066: { sizes: [['8x2'], ['16x1'], ['16x2'], ['20x2'], ['20x4']] },
  gpio: { settings: { pins: PINS } },
};
