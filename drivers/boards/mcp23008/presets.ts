const dataLow = { d4: 0, d5: 1, d6: 2, d7: 3 };

/** How the boards on sale wire the LCD to the port. The first is the default. */
export const presets = {
  adafruit: { rs: 1, e: 2, d4: 3, d5: 4, d6: 5, d7: 6, backlight: 7 },
  'wide-hk': { rs: 4, rw: 5, e: 7, ...dataLow, backlight: 6 },
  jeelabs: { rs: 4, e: 6, ...dataLow, backlight: 7 },
};

export type Mcp23008Preset = keyof typeof presets;
