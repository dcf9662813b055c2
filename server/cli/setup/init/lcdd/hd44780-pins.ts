import { isDeepStrictEqual } from 'node:util';
import { bitOfMask } from '../../../../../config/pin-masks.js';
import { cannotImport } from './draft.js';
import { numberOf, type Section } from './section.js';

type Pins = Record<string, number | undefined>;

/** LCDd's names for the lines, by ours. */
const NAMES = {
  rs: 'RS',
  rw: 'RW',
  e: 'EN',
  d4: 'D4',
  d5: 'D5',
  d6: 'D6',
  d7: 'D7',
  backlight: 'BL',
  e2: 'EN2',
};
type Line = keyof typeof NAMES;

/** LCDd's defaults. */
const EXPANDER = { rs: 4, rw: 5, e: 6, d4: 0, d5: 1, d6: 2, d7: 3 };
const EXPANDER_BACKLIGHT = 7;
const HEADER = { rs: 7, e: 8, d4: 25, d5: 24, d6: 23, d7: 18, backlight: 17, e2: 22 };

const COMMON_BACKPACK = { rs: 0, rw: 1, e: 2, d4: 4, d5: 5, d6: 6, d7: 7, backlight: 3 };
/** Where sysfs has numbered a Raspberry Pi's GPIO 0: on a Pi 5, on the others since Linux 6.6, and on an early Pi 5. */
const SYSFS_BASES = [571, 512, 399];
const HEADER_PINS = 28;

const linesOf = (pins: object): Line[] => Object.keys(pins) as Line[];

/** `pins` and `invertBacklight` of a PCF8574. */
export function expanderPins(section: Section, notes: string[]): Record<string, unknown> {
  const bitOf = (line: Line): number | undefined => {
    const name = `i2c_line_${NAMES[line]}`;
    const text = section.text(name);
    const bit = text === undefined ? undefined : bitOfMask(numberOf(text));
    if (text === undefined || bit !== undefined) return bit;
    if (line !== 'rw' && line !== 'backlight')
      throw cannotImport(`${name} must be a mask of one bit, from 0x01 to 0x80. Correct it in LCDd.conf.`);
    // A mask of 0 is how people say that the line is not wired.
    if (numberOf(text) !== 0) section.leave(name, 'It is not a mask of one bit, from 0x01 to 0x80.');
    return NaN;
  };
  const usual: Pins = EXPANDER;
  const wired = linesOf(EXPANDER).map((line) => [line, bitOf(line) ?? usual[line]] as const);
  const pins: Pins = Object.fromEntries(wired.filter(([, bit]) => !Number.isNaN(bit)));
  if (!section.entries.some(({ name }) => /^i2c_line_/i.test(name)))
    notes.push(
      "Guessed: LCDd's own wiring, as no i2c_line is set. For the usual backpack, write `pins: common`, and remove invertBacklight.",
    );

  if (!section.flag('Backlight')) {
    section.leave(/^(i2c_line_BL|BacklightInvert)$/i, 'Backlight is off, so LCDd did not switch it either.');
    return { pins };
  }
  let backlight = bitOf('backlight') ?? EXPANDER_BACKLIGHT;
  if (Object.values(pins).includes(backlight)) {
    // Many guides give 0x80 beside the usual backpack's D7.
    backlight = [0, 1, 2, 3, 4, 5, 6, 7].find((bit) => !Object.values(pins).includes(bit)) ?? NaN;
    section.leave('i2c_line_BL', 'Another line has that bit.');
    notes.push(`Guessed: the backlight is on bit ${backlight}, which no other line uses.`);
  }
  const isActiveHigh = section.flag('BacklightInvert') ?? false;
  if (Number.isNaN(backlight)) return { pins };
  const all = { ...pins, backlight };
  // LCDd lights the backlight with a low pin unless it is told to invert, and lcdhub with a high one.
  return {
    pins: isDeepStrictEqual(all, COMMON_BACKPACK) ? 'common' : all,
    invertBacklight: !isActiveHigh || undefined,
  };
}

export function gpioPins(section: Section, type: string, size: string, notes: string[]): Pins {
  const has: Partial<Record<Line, boolean>> = {
    backlight: section.flag('Backlight') ?? false,
    e2: size === '40x4',
  };
  if (!has.backlight) section.leave('pin_BL', 'Backlight is off, so LCDd did not switch it either.');
  if (!has.e2) section.leave('pin_EN2', 'Only a 40x4 has a second E.');
  section.leave(
    'pin_RW',
    "lcdhub does not drive RW. Wire it to ground before you start, or the display may harm the Pi's pins.",
  );

  const lines = linesOf(HEADER).filter((line) => has[line] ?? true);
  const given = lines.map((line) => {
    const text = section.text(`pin_${NAMES[line]}`);
    const pin = text === undefined ? undefined : numberOf(text);
    if (pin === undefined || (Number.isInteger(pin) && pin >= 0)) return pin;
    throw cannotImport(`pin_${NAMES[line]} must be the number of a GPIO. Correct it in LCDd.conf.`);
  });
  const numbers = given.filter((pin) => pin !== undefined);
  const fits = (first: number): boolean => numbers.every((pin) => pin >= first && pin < first + HEADER_PINS);
  const base = (type === 'gpio' && numbers.length > 0 && SYSFS_BASES.find(fits)) || 0;
  if (type === 'gpio') {
    notes.push(
      base === 0 && !fits(0)
        ? "Check the pins before you start: LCDd's were sysfs numbers, and lcdhub's are lines of one chip, which `lcdhub scan` lists."
        : `Guessed: the pins are on a Raspberry Pi's header${base ? `, where sysfs calls GPIO 0 ${base}` : ''}. Check them before you start.`,
    );
  }
  const usual: Pins = HEADER;
  return Object.fromEntries(
    lines.map((line, index) => {
      const pin = given[index];
      return [line, pin === undefined ? usual[line] : pin - base];
    }),
  );
}
