import { i2cDeviceNamed } from '../../../../../config/wiring/i2c.js';
import { hex } from '../../../../../drivers/bytes.js';
import { GPIO_HEADER } from '../../../../../drivers/device.js';
import { findBoard } from '../../../../../drivers/registry.js';
import { quoted } from '../../../../validation/wording.js';
import {
  cannotImport,
  sizeOf,
  type Draft,
  type DriverReader,
  type KeypadDraft,
  type Overrides,
} from './draft.js';
import { expanderPins, gpioPins } from './hd44780-pins.js';
import { keyStrings } from './keys.js';
import { numberOf, type Section } from './section.js';

const USUAL_BUS = '/dev/i2c-1';
/** In `Port`, this bit marks a PCA9554. */
const PCA9554 = 0x80;
/** KeyDirect_1 to 5 are Select, Up, Down, Left and Right. These are the plate's codes for them. */
const PLATE_KEYS = { KeyDirect_1: 0, KeyDirect_2: 3, KeyDirect_3: 2, KeyDirect_4: 4, KeyDirect_5: 1 };

const CHARMAPS = new Map<string, { rom: string; encoding?: string }>([
  ['hd44780_default', { rom: 'a00' }],
  ['hd44780_euro', { rom: 'a02' }],
  ['ea_ks0073', { rom: 'ks0073' }],
  ['sed1278f_0b', { rom: 'st7066-0b' }],
  ['hd44780_koi8_r', { rom: 'winstar-cyrillic', encoding: 'koi8-r' }],
  ['hd44780_cp1251', { rom: 'winstar-cyrillic', encoding: 'cp1251' }],
  ['hd44780_8859_5', { rom: 'winstar-cyrillic', encoding: 'iso-8859-5' }],
  ['none', { rom: 'a00', encoding: 'rom' }],
]);

export const readHd44780: DriverReader = (section, given, notes) => {
  const type = section.text('ConnectionType')?.toLowerCase() ?? '4bit';
  const size = sizeOf(section, given);
  const wiring = wiringOf(type, size, section, given, notes);
  const keypad = type === 'piplate' ? plateKeys(section) : undefined;
  if (type !== 'piplate') {
    const why = `LCDd reads no keys through ${type} either. docs/keypads.md shows how to add some.`;
    section.leaveIfOn('Keypad', why);
    section.leave(/^Key(Direct|Matrix)_/i, why);
  }

  const charmap = section.read(
    'CharMap',
    'lcdhub has no table of that ROM. docs/characters.md shows how to give it one.',
    (name) => CHARMAPS.get(name.toLowerCase()),
  );
  if (charmap?.rom === 'winstar-cyrillic')
    notes.push('Guessed: the usual Cyrillic ROM. If `lcdhub test-pattern` looks wrong, set rom to a02.');
  const margin = section.number('DelayMult', 1, 100) ?? 1;
  const refreshS = section.number('RefreshDisplay', 0, 86_400);
  leaveTheRest(section, size);
  return {
    display: {
      ...wiring,
      size,
      rom: charmap?.rom,
      timing: margin === 1 ? undefined : { margin },
      repairMs: refreshS ? Math.round(refreshS * 1000) : undefined,
    },
    keypad,
    encoding: charmap?.encoding,
  };
};

function wiringOf(
  type: string,
  size: string,
  section: Section,
  given: Overrides,
  notes: string[],
): Draft['display'] {
  if (type === 'i2c')
    return { ...onI2c('pcf8574', section, given, notes), size, ...expanderPins(section, notes) };
  if (type === 'piplate') {
    // The plate always has a backlight to switch.
    section.flag('Backlight');
    return { ...onI2c('adafruit-plate', section, given, notes), size };
  }
  if (type === 'raspberrypi' || type === 'gpio') {
    section.leave(/^(Device|Port)$/i, 'A display on GPIO pins has no use for it.');
    const pins = gpioPins(section, type, size, notes);
    return { driver: 'gpio', bus: given.bus ?? GPIO_HEADER, size, pins };
  }
  throw cannotImport(
    `lcdhub cannot drive an HD44780 through ConnectionType ${quoted(type)}. It shares i2c, piplate, raspberrypi and ` +
      'gpio with LCDd. The same display works on an I2C backpack: fit one, and run `lcdhub init`.',
  );
}

function onI2c(
  driver: string,
  section: Section,
  given: Overrides,
  notes: string[],
): { driver: string; bus: string; address: unknown } {
  const board = findBoard(driver);
  if (board?.bus !== 'i2c') throw new Error(`${driver} is not an I2C board.`);
  const device = section.read('Device', 'It is not an I2C bus, such as /dev/i2c-1.', i2cDeviceNamed);
  const port = section.read('Port', `No ${board.title} has that address.`, (text) => {
    const address = numberOf(text);
    const isValid = (one: number): boolean => Number.isInteger(one) && !board.addressProblem?.(one);
    if (driver === 'pcf8574' && isValid(address - PCA9554) && given.address === undefined)
      throw cannotImport(
        `Port ${text} names a PCA9554, which lcdhub cannot drive. Fit a PCF8574 or MCP23008 backpack.`,
      );
    return isValid(address) ? address : undefined;
  });
  if (given.bus !== undefined) section.leave('Device', '--bus replaces it.');
  else if (device === undefined)
    notes.push(`Guessed: bus ${USUAL_BUS}, which is on a Raspberry Pi's header.`);
  if (given.address !== undefined) section.leave('Port', '--address replaces it.');
  else if (port === undefined)
    notes.push(`Guessed: address ${hex(board.defaultAddress)}. \`lcdhub scan\` lists those that answer.`);
  return {
    driver,
    bus: given.bus ?? device ?? USUAL_BUS,
    address: given.address ?? hex(port ?? board.defaultAddress),
  };
}

function plateKeys(section: Section): KeypadDraft {
  const isOn = section.flag('Keypad') ?? false;
  section.leave(/^KeyMatrix_/i, "The plate's buttons are KeyDirect_1 to KeyDirect_5.");
  if (isOn) return { settings: {}, strings: keyStrings(section, PLATE_KEYS) };
  section.leave(
    /^KeyDirect_/i,
    "Keypad is off, so it had no effect. The plate's buttons work under their own names.",
  );
  return { settings: {}, strings: new Map() };
}

function leaveTheRest(section: Section, size: string): void {
  const halves = size === '40x4' ? '2,2' : size.split('x')[1];
  section.read(
    'vspan',
    'lcdhub joins two controllers only as a 40x4. Add any other panel as a display of its own.',
    (text) => text === halves || undefined,
  );
  section.leaveIfOn(
    'ExtendedMode',
    "lcdhub has no extended mode, so a KS0073's third and fourth rows will be wrong.",
  );
  section.leave('LineAddress', "lcdhub uses the HD44780's own row addresses.");
  section.leaveIfOn('OutputPort', 'This board has no outputs.');
  section.leaveIfOn('Speed', 'Only a serial connection has a speed.');
  section.leaveIfOn('KeepAliveDisplay', 'lcdhub sends the whole display again by itself; see repairMs.');
  section.leave(
    /^(Contrast|Brightness|OffBrightness)$/i,
    'This board cannot set it. Its contrast is a knob.',
  );
  section.leave('DelayBus', 'lcdhub times its delays from the datasheet.');
  if (section.flag('Lastline') === false)
    section.leave('Lastline', 'lcdhub always uses all eight rows of dots.');
}
