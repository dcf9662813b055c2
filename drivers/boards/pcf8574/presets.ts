const common = { rs: 0, rw: 1, e: 2, d4: 4, d5: 5, d6: 6, d7: 7, backlight: 3 };
const dataLow = { d4: 0, d5: 1, d6: 2, d7: 3 };

/** How the boards on sale wire the LCD to the port. The first is the default. */
export const presets = {
  common,
  lcm1602: { ...common, activeLow: true },
  mjkdz: { rs: 6, rw: 5, e: 4, ...dataLow, backlight: 7, activeLow: true },
  lcdxio: { rs: 4, rw: 5, e: 6, ...dataLow },
};

export type Pcf8574Preset = keyof typeof presets;
