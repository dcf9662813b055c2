import type { BoardOn } from '../../board.js';
import { commandFor, commonArgs } from '../../commands.js';
import type { SettingProblem } from '../../device.js';
import type { MatrixOrbitalDriver } from './driver.js';
import type { MatrixOrbitalVariant } from './emulated-firmware.js';
import { featuresOf, options } from './options.js';

/** The 7T pad. Back and Menu are the upper and the lower key to the left of the arrows. */
const ARROWS = {
  0x42: 'Up',
  0x48: 'Down',
  0x44: 'Left',
  0x43: 'Right',
  0x45: 'Select',
  0x41: 'Back',
  0x47: 'Menu',
};
const letters = (): Record<number, string> =>
  Object.fromEntries(Array.from('ABCDEFGHIJKLMNOPQRSTUVWXY', (letter) => [letter.charCodeAt(0), letter]));

const delays = { replyMs: 250, holdKeysMs: 40, splashMs: 1400 };

const command = commandFor<MatrixOrbitalDriver>();

export const matrixOrbital: BoardOn<'serial', typeof options, keyof typeof delays, MatrixOrbitalDriver> = {
  name: 'matrix-orbital',
  title: 'Matrix Orbital, or Adafruit USB and serial backpack',
  bus: 'serial',
  rom: 'a00',
  glyphSlots: 8,
  // 0xFE opens a command, and the firmware acts on some of the others.
  reservedCodes: [8, 9, 10, 11, 12, 13, 14, 15, 0xfe],
  options,
  timing: { safe: delays, fast: delays },
  keyMap: ARROWS,
  commands: [
    command({
      name: 'info',
      description: "Reads a Matrix Orbital's type and firmware version.",
      args: commonArgs.none,
      run: (driver) => driver.identify(),
    }),
    command({
      name: 'store-settings',
      description:
        'Sets an Adafruit backpack up, once: stores the size, contrast, brightness and colour, and no scrolling.',
      args: commonArgs.none,
      destructive: true,
      restarts: true,
      run: (driver) => driver.storeSettings().then(() => undefined),
    }),
  ],
  variant: ({ keyLayout }) => (keyLayout === 'letters' ? { keyMap: letters() } : {}),
  geometry({ cols, rows }, { dialect }) {
    const widest = dialect === 'adafruit' ? 20 : 40;
    if (cols >= 8 && cols <= widest && [1, 2, 4].includes(rows)) return { cols, rows };
    const message = `the ${dialect} dialect has 8 to ${widest} columns and 1, 2 or 4 rows. Write columns first, such as 20x4.`;
    return { setting: 'size', message };
  },
  problems(_geometry, { dialect, displayType, outputCount = 0 }) {
    const problems: SettingProblem[] = [];
    if (dialect !== 'adafruit') return problems;
    if (displayType !== 'lcd')
      problems.push({ setting: 'displayType', message: 'is only for a Matrix Orbital. Remove the setting.' });
    if (outputCount > 4)
      problems.push({ setting: 'outputCount', message: 'the Adafruit backpack has 4. Write 4 or less.' });
    return problems;
  },
  capabilities(given) {
    const { adafruit, outputs, keypad } = featuresOf(given);
    return {
      backlight: true,
      contrast: given.displayType !== 'vfd',
      color: (adafruit || given.displayType === 'tricolor') && 'rgb',
      brightness: true,
      outputs,
      keypad,
      heldKeys: keypad,
    };
  },
  // 200 and 128 on the module's own scale.
  contrast: ({ dialect }) => (dialect === 'adafruit' ? 49 : 32),
  async create(link, setup) {
    const { MatrixOrbitalDriver } = await import('./driver.js');
    return new MatrixOrbitalDriver(link, setup);
  },
  async emulate({ clock, geometry, options: given }, _address, variant?: MatrixOrbitalVariant) {
    if (given.dialect === 'adafruit') {
      const { AdafruitBackpackEmulator } = await import('./adafruit-emulator.js');
      return new AdafruitBackpackEmulator(clock, geometry, given.baudRate, variant);
    }
    const { MatrixOrbitalEmulator } = await import('./emulator.js');
    return new MatrixOrbitalEmulator(clock, geometry, given, variant);
  },
};
