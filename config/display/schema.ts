import { Type, type Static, type TObject } from '@sinclair/typebox';
import type { Board } from '../../drivers/board.js';
import { boards } from '../../drivers/registry.js';
import { fields, oneOf } from '../../drivers/schema.js';
import { duration } from '../../server/validation/common-schemas.js';
import { filePath } from '../schema.js';
import { busRules } from '../wiring/index.js';
import { initialSettings } from './initial-settings.js';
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
    description:
      'An I2C bus such as `/dev/i2c-1`, a serial port, `gpio`, or `virtual` for an emulated board.',
    examples: ['/dev/i2c-1'],
  }),
  size: Type.String({
    pattern: '^\\d+\\s*[xX×*]\\s*\\d+$',
    description: 'Columns by rows, such as 16x2.',
    examples: ['20x4'],
  }),
  rom: Type.Optional(
    filePath(
      "A built-in ROM, such as a00, a02 or winstar-cyrillic, or a file with a table. Default: the driver's.",
      'a02',
    ),
  ),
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
  keypad: Type.Optional(Type.Unknown()),
  ...initialSettings,
  backlightTimeoutMs: Type.Integer({
    minimum: 0,
    maximum: DAY_MS,
    default: 0,
    description: 'The backlight goes off after this long without activity. 0 is never.',
  }),
  wakeOnWrite: Type.Optional(
    Type.Boolean({
      description:
        'A write that shows counts as activity, as a key does. Default: true if there are no keys.',
    }),
  ),
  glyphs: Type.Optional(Type.Unknown()),
  values: Type.Optional(Type.Unknown()),
  screens: Type.Optional(Type.Unknown()),
  rotation: Type.Optional(
    Type.Object(
      {
        turnMs: Type.Optional(
          duration('The turn of a screen that sets none. Default: 5000, or 32 ticks for an LCDproc client.'),
        ),
        hold: Type.Optional(
          Type.Boolean({
            description: 'Start on hold: screens change only when a key or a client steps them.',
          }),
        ),
      },
      { additionalProperties: false, description: 'How screens of the same priority take turns.' },
    ),
  ),
  onKey: Type.Optional(Type.Unknown()),
  idle: Type.Optional(idleSchema),
  farewell: Type.Optional(farewellSchema),
};

export type DisplaySettings = Static<TObject<typeof commonSettings>> & {
  timing: Static<ReturnType<typeof timingSchema>>;
};

const schemas = new Map<Board, TObject>();

/** Every setting of a display on this board. */
export function displaySchema(board: Board): TObject {
  const schema =
    schemas.get(board) ??
    fields({
      ...commonSettings,
      ...busRules[board.bus].settings,
      timing: timingSchema(board),
      ...board.options.properties,
    });
  schemas.set(board, schema);
  return schema;
}
