import { Type, type Static, type TObject } from '@sinclair/typebox';
import { fields, oneOf } from '../../drivers/schema.js';
import type { Board } from '../../drivers/driver.js';
import { boards } from '../../drivers/registry.js';
import { filePath } from '../schema.js';
import { keypadSchema } from './keypad.js';
import { farewellSchema, idleSchema } from './screens.js';
import { timingSchema } from './timing.js';

const DAY_MS = 86_400_000;

export const driverSchema = oneOf(
  boards.map(({ name }) => name),
  { description: 'The kind of board.' },
);

export const commonSettings = {
  driver: driverSchema,
  bus: Type.Unsafe<string | number>({
    type: ['string', 'integer'],
    description: 'An I2C bus, a serial device for a serial board, or `virtual` for an emulated board.',
    examples: ['/dev/i2c-1'],
  }),
  size: Type.String({
    pattern: '^\\d+\\s*[xX×*]\\s*\\d+$',
    description: 'Columns by rows.',
    examples: ['20x4'],
  }),
  split: Type.Optional(
    Type.Boolean({ description: 'A 16x1 whose right half is a second line, as most are. Default: true.' }),
  ),
  rom: Type.Optional(filePath("a00, a02, st7032, or a file with a table. Default: the driver's.", 'a02')),
  glyphSlots: Type.Integer({
    minimum: 0,
    maximum: 8,
    default: 8,
    description: "How many of the controller's custom characters to use.",
  }),
  maxFps: Type.Number({ minimum: 0.1, maximum: 1000, default: 30, description: 'Frames a second at most.' }),
  repairMs: Type.Integer({
    minimum: 0,
    maximum: DAY_MS,
    default: 15_000,
    description: 'A garbled display is right again within this time. 0 is off.',
  }),
  keypad: Type.Optional(keypadSchema),
  backlightTimeoutMs: Type.Integer({
    minimum: 0,
    maximum: DAY_MS,
    default: 0,
    description: 'The backlight goes off after this long without activity. 0 is never.',
  }),
  idle: Type.Optional(idleSchema),
  farewell: Type.Optional(farewellSchema),
};

const i2c = {
  address: Type.Optional(
    Type.Unsafe<string | number>({
      type: ['string', 'integer'],
      description: "The 7-bit address. Default: the driver's.",
      examples: ['0x27'],
    }),
  ),
  busHz: Type.Optional(
    Type.Integer({
      minimum: 1000,
      maximum: 3_400_000,
      description: 'The clock that the bus runs at; this does not set it. Default: what the kernel reports.',
    }),
  ),
  mux: Type.Optional(
    Type.Object(
      {
        address: Type.Unsafe<string | number>({ type: ['string', 'integer'], default: '0x70' }),
        channel: Type.Integer({ minimum: 0, maximum: 7 }),
      },
      {
        additionalProperties: false,
        description: 'The TCA9548A channel that the board is on.',
        examples: [{ address: '0x70', channel: 0 }],
      },
    ),
  ),
};

export type DisplaySettings = Static<TObject<typeof commonSettings & typeof i2c>> & {
  timing: Static<ReturnType<typeof timingSchema>>;
};

const schemas = new Map<Board, TObject>();

/** Every setting of a display on this board. */
export function displaySchema(board: Board): TObject {
  const schema =
    schemas.get(board) ??
    fields({
      ...commonSettings,
      ...(board.bus === 'i2c' && i2c),
      timing: timingSchema(board),
      ...board.options.properties,
    });
  schemas.set(board, schema);
  return schema;
}
