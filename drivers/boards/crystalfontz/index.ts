import { Type } from '@sinclair/typebox';
import type { BoardOn } from '../../board.js';
import { commandFor, commonArgs } from '../../commands.js';
import { fields } from '../../schema.js';
import type { CrystalfontzDriver } from './driver.js';
import type { CrystalfontzVariant } from './emulator.js';
import { MODEL_NUMBERS, MODELS, type ModelNumber } from './models.js';

const options = fields({
  model: Type.Unsafe<ModelNumber>({
    type: 'integer',
    enum: MODEL_NUMBERS,
    default: 533,
    description: 'The number after CFA: 533 or 633 (16x2), 631 (20x2), or 635, 735 or 835 (20x4).',
  }),
  baudRate: Type.Optional(
    Type.Unsafe<number>({
      type: 'integer',
      enum: [19_200, 115_200],
      description: 'Only if another rate was stored in the module. Default: 19200 on a 16x2, else 115200.',
    }),
  ),
});

/** A reply takes at most 250 ms. `unansweredMs` follows each packet to a module that has never answered. */
const delays = { replyMs: 300, unansweredMs: 25, resetMs: 2000 };

const command = commandFor<CrystalfontzDriver>();

export const crystalfontz: BoardOn<'serial', typeof options, keyof typeof delays, CrystalfontzDriver> = {
  name: 'crystalfontz',
  title: 'Crystalfontz packet display',
  bus: 'serial',
  rom: MODELS[533].rom,
  keyMap: MODELS[533].keyMap,
  glyphSlots: 8,
  options,
  timing: { safe: delays, fast: delays },
  commands: [
    command({
      name: 'info',
      description: 'Reads the model, and the hardware and firmware versions.',
      args: commonArgs.none,
      run: (driver) => driver.identify(),
    }),
    command({
      name: 'reset',
      description: 'Restarts the module. What it has stored stays as it is.',
      args: commonArgs.none,
      restarts: true,
      run: (driver) => driver.reset().then(() => undefined),
    }),
  ],
  variant: ({ model }) => MODELS[model],
  geometry({ cols, rows }, { model }) {
    const fits = (number: ModelNumber): boolean =>
      MODELS[number].cols === cols && MODELS[number].rows === rows;
    if (fits(model)) return { cols, rows };
    const others = MODEL_NUMBERS.filter(fits).join(' or ');
    const size = `${MODELS[model].cols}x${MODELS[model].rows}`;
    const cure = others ? `Write that, or set model to ${others}.` : 'Write that.';
    return { setting: 'size', message: `model ${model} is ${size}. ${cure}` };
  },
  capabilities: ({ model }) => ({
    backlight: true,
    contrast: true,
    color: false,
    brightness: true,
    outputs: MODELS[model].leds.length,
    keypad: true,
    heldKeys: true,
  }),
  contrast: ({ model }) => MODELS[model].contrast.usual,
  async create(link, setup) {
    const { CrystalfontzDriver } = await import('./driver.js');
    return new CrystalfontzDriver(link, setup);
  },
  async emulate({ clock, options: given }, _address, variant?: CrystalfontzVariant) {
    const { CrystalfontzEmulator } = await import('./emulator.js');
    return new CrystalfontzEmulator(clock, given, variant);
  },
};
