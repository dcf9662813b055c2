import { cannotImport, sizeOf, type DriverReader, type Overrides } from './draft.js';
import { keyStrings } from './keys.js';
import { numberOf, type Section } from './section.js';

const CRYSTALFONTZ_SIZES = new Map([
  [533, '16x2'],
  [631, '20x2'],
  [633, '16x2'],
  [635, '20x4'],
  [735, '20x4'],
  [835, '20x4'],
]);
const MATRIX_ORBITAL_KEYS = Object.fromEntries(
  Array.from('ABCDEFGHIJKLMNOPQRSTUVWXY', (letter) => [`KeyMap_${letter}`, letter.charCodeAt(0)]),
);

export const readMatrixOrbital: DriverReader = (section, given, notes) => {
  const device = section.text('Device') ?? '';
  const type = section.choice('Type', ['lcd', 'lkd', 'vfd', 'vkd']) ?? 'lcd';
  const isVfd = type.startsWith('v');
  const strings = keyStrings(section, MATRIX_ORBITAL_KEYS);
  // Matrix Orbital's own USB modules are ttyUSB devices.
  const isAdafruit = /ttyACM|adafruit/i.test(device) && !isVfd && strings.size === 0;
  if (isAdafruit)
    notes.push("Guessed from the device's name: Adafruit's backpack. For a Matrix Orbital, remove dialect.");
  if (isVfd) section.leave('Contrast', 'A VFD has no contrast.');
  if (section.flag('hasAdjustableBacklight') === false)
    section.leave(
      'hasAdjustableBacklight',
      'lcdhub always sends a brightness, which an old module may show as a stray character.',
    );
  section.leaveIfOn('keypad_test_mode', '`lcdhub keys` shows each key as it is pressed.');
  return {
    display: {
      driver: 'matrix-orbital',
      bus: portOf(section, given),
      size: sizeOf(section, given),
      dialect: isAdafruit ? 'adafruit' : undefined,
      baudRate: speedOf(section, [1200, 2400, 9600, 19_200, 38_400, 57_600, 115_200]) ?? 19_200,
      displayType: isVfd ? 'vfd' : undefined,
      keyLayout: isAdafruit ? undefined : strings.size > 0 ? 'letters' : 'none',
      contrast: isVfd ? undefined : contrastOf(section, 480),
      brightness: brightnessOf(section),
    },
    keypad: strings.size > 0 ? { settings: {}, strings } : undefined,
  };
};

export const readCrystalfontz: DriverReader = (section, given) => {
  const model = numberOf(section.text('Model') ?? '633');
  const size = CRYSTALFONTZ_SIZES.get(model);
  if (size === undefined)
    throw cannotImport(
      `Model must be one of ${[...CRYSTALFONTZ_SIZES.keys()].join(', ')}. Correct it in LCDd.conf.`,
    );
  section.read('Size', `Model ${model} is ${size}.`, (text) => text.toLowerCase() === size || undefined);
  section.leaveIfOn(
    'Reboot',
    'lcdhub sets the module up without a restart. `lcdhub device reset` restarts it.',
  );
  section.leaveIfOn('OldFirmware', 'lcdhub needs firmware that can write part of a row.');
  // lcdhub opens both kinds of port in the same way.
  section.flag('USB');
  return {
    display: {
      driver: 'crystalfontz',
      bus: portOf(section, given),
      size: given.size ?? size,
      model,
      baudRate: speedOf(section, [19_200, 115_200]),
      contrast: contrastOf(section, 560),
      brightness: brightnessOf(section),
    },
    // Its keys have the same names in both programs.
    keypad: { settings: {}, strings: new Map() },
  };
};

function portOf(section: Section, given: Overrides): string {
  const device = section.text('Device');
  if (given.bus !== undefined) section.leave('Device', '--bus replaces it.');
  return given.bus ?? device ?? '/dev/lcd';
}

function speedOf(section: Section, rates: number[]): number | undefined {
  return section.read('Speed', `It must be one of ${rates.join(', ')}.`, (text) =>
    rates.find((rate) => rate === numberOf(text)),
  );
}

/** LCDd's levels are thousandths of the module's range. */
function contrastOf(section: Section, usual: number): number {
  return Math.round(((section.number('Contrast', 0, 1000) ?? usual) * 63) / 1000);
}

function brightnessOf(section: Section): number | undefined {
  section.leaveIfOn('OffBrightness', 'In lcdhub, a backlight that is off is dark.');
  const level = section.number('Brightness', 0, 1000);
  return level === undefined ? undefined : Math.ceil(level / 10);
}
