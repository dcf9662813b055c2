import { addressRule, eightAddresses } from '../../families/expander/board.js';
import { matrixKeyMap, repeatedPins } from '../../families/matrix/layout.js';
import type { KeypadModelOn } from '../../keypad-model.js';
import type { MatrixVariant } from './emulator.js';
import { options, pinsOf } from './options.js';

/** The PCF8574, then the PCF8574A. */
const BASE_ADDRESSES = [0x20, 0x38];

export const matrix: KeypadModelOn<'i2c', typeof options> = {
  name: 'matrix',
  title: 'Matrix keypad on a PCF8574',
  bus: 'i2c',
  hasInterruptLine: true,
  defaultAddress: 0x20,
  usualAddresses: BASE_ADDRESSES.flatMap(eightAddresses),
  addressProblem: addressRule('PCF8574', BASE_ADDRESSES),
  options,
  keyMap: ({ size }) => matrixKeyMap(4, size === '4x3' ? 3 : 4),
  problems(given) {
    const pins = pinsOf(given);
    const wanted = { rowPins: 4, colPins: given.size === '4x3' ? 3 : 4 };
    const miscounted = (['rowPins', 'colPins'] as const)
      .filter((setting) => pins[setting].length !== wanted[setting])
      .map((setting) => ({
        setting,
        message: `a ${given.size} keypad has ${wanted[setting]} of these. List that many, or change size.`,
      }));
    return [...miscounted, ...repeatedPins({ ...pins })];
  },
  async create(link, { options: given, clock }) {
    const { MatrixDriver } = await import('./driver.js');
    return new MatrixDriver(link, pinsOf(given), given.debounceMs, clock);
  },
  async emulate({ options: given, clock }, address, variant?: MatrixVariant) {
    const { MatrixEmulator } = await import('./emulator.js');
    return new MatrixEmulator(address, pinsOf(given), clock, variant);
  },
};
