import { Type, type Static } from '@sinclair/typebox';
import { fields, oneOf } from '../../drivers/schema.js';
import { duration, position } from '../validation/common-schemas.js';

const cursorStyleSchema = oneOf(['off', 'underline', 'blink']);

export const settingsSchema = Type.Object(
  {
    backlight: Type.Boolean(),
    power: Type.Boolean({ description: 'False blanks the display and keeps its content.' }),
    contrast: Type.Optional(Type.Integer({ minimum: 0, maximum: 63 })),
    color: Type.Optional(
      Type.String({
        pattern: '^#[0-9a-fA-F]{6}$',
        description: 'The backlight colour, as # and six hex digits.',
        examples: ['#00ff80'],
      }),
    ),
    brightness: Type.Optional(Type.Integer({ minimum: 0, maximum: 100 })),
    outputs: Type.Optional(
      Type.Array(Type.Boolean(), {
        maxItems: 32,
        description: 'LEDs and general outputs, from the first. Those that are left out are switched off.',
        examples: [[true, false]],
      }),
    ),
    cursor: cursorStyleSchema,
    cursorAt: Type.Optional(
      Type.Union([fields({ row: position('From 0.'), col: position('From 0.') }), Type.Null()], {
        description: 'Where the cursor stands. Null: after the last character.',
      }),
    ),
    backlightTimeoutMs: duration(
      'The backlight goes out this long after the last key press, or a write that wakes it. 0 is never.',
      0,
    ),
  },
  { additionalProperties: false, title: 'Settings' },
);

export const settingsPatchSchema = fields(Type.Partial(settingsSchema).properties);

const capabilitiesSchema = Type.Object(
  {
    backlight: Type.Boolean({ description: 'It can be switched on and off.' }),
    power: Type.Boolean(),
    cursor: Type.Boolean(),
    contrast: Type.Boolean(),
    color: Type.Union([Type.Literal(false), oneOf(['basic', 'rgb'])], {
      description: '`basic`: red, green and blue are each on or off. `rgb`: each has 256 levels.',
    }),
    brightness: Type.Boolean(),
    outputs: Type.Integer({ description: 'How many LEDs and general outputs there are.' }),
    oled: Type.Boolean({ description: 'Its dots glow, and `backlight` switches them.' }),
    keypad: Type.Boolean(),
    heldKeys: Type.Boolean({ description: 'Keys also give `repeat` and `release`.' }),
    keys: Type.Array(Type.String(), { description: 'The names in the key map.' }),
    glyphSlots: Type.Integer(),
    virtual: Type.Boolean({ description: 'The board is emulated, so its keys can be pressed over the API.' }),
  },
  { title: 'Capabilities' },
);

export const statusSchema = oneOf(['starting', 'online', 'offline']);

export const faultSchema = Type.Object(
  { code: Type.String(), message: Type.String(), cure: Type.String() },
  { title: 'Fault', description: 'Why the display is offline, and what to do.' },
);

export const keypadProperties = {
  driver: Type.String(),
  bus: Type.String(),
  address: Type.Optional(Type.Integer()),
  status: statusSchema,
  error: Type.Optional(faultSchema),
};

const keypadSchema = Type.Object(
  {
    ...keypadProperties,
    keys: Type.Array(Type.String(), { description: 'The names in its key map.' }),
    virtual: Type.Boolean({ description: 'It is emulated, so its keys can be pressed over the API.' }),
    interrupt: Type.Optional(
      Type.Object({
        pin: Type.Integer({ description: 'Its `interruptPin`.' }),
        inUse: Type.Boolean({
          description:
            'False while it is polled instead: until a press has proved the wire, or with a warning.',
        }),
      }),
    ),
  },
  { title: 'Keypad' },
);

const timingSchema = Type.Object(
  {
    preset: oneOf(['auto', 'safe', 'fast'], { description: 'As in the config.' }),
    inUse: oneOf(['short', 'safe', 'fast'], {
      description: '`auto` uses the `short` delays while the board keeps up with them, and otherwise `safe`.',
    }),
  },
  { title: 'Timing' },
);

export const viewProperties = {
  revision: Type.Integer({ description: 'Rises with every write and every change of the frame.' }),
  lines: Type.Array(Type.String(), { description: 'The visible frame: one full-width string a row.' }),
  screen: Type.Optional(Type.String({ description: 'The name of the visible screen.' })),
  lit: Type.Boolean({ description: 'The backlight as it is now, after timeouts and flashes.' }),
  settings: settingsSchema,
};

export const displaySchema = Type.Object(
  {
    id: Type.String(),
    driver: Type.String(),
    bus: Type.String(),
    address: Type.Optional(Type.Integer({ description: 'The 7-bit I2C address in use.' })),
    cols: Type.Integer(),
    rows: Type.Integer(),
    rom: Type.String(),
    status: statusSchema,
    error: Type.Optional(faultSchema),
    paused: Type.Boolean({ description: 'A device command has drawn; the next write resumes painting.' }),
    warnings: Type.Array(Type.String(), {
      description: 'What the owner should change in the config, and doubts about the board.',
    }),
    timing: timingSchema,
    hints: Type.Array(Type.String(), { description: 'What keeps a screen from showing, with the cure.' }),
    capabilities: capabilitiesSchema,
    keypads: Type.Array(keypadSchema, {
      description: "The board's own keypad has the board's driver and status.",
    }),
    ...viewProperties,
  },
  { title: 'Display' },
);

export const receiptSchema = Type.Object(
  {
    revision: viewProperties.revision,
    status: statusSchema,
    visible: Type.Boolean({ description: 'False while another screen covers what was written.' }),
    warnings: Type.Array(Type.String(), { description: 'Text that was cut off, and replaced characters.' }),
  },
  { title: 'Receipt', examples: [{ revision: 7, status: 'online', visible: true, warnings: [] }] },
);

export type Settings = Static<typeof settingsSchema>;
export type DisplayCapabilities = Static<typeof capabilitiesSchema>;
export type Status = Static<typeof statusSchema>;
export type Fault = Static<typeof faultSchema>;
export type DisplayInfo = Static<typeof displaySchema>;
export type KeypadInfo = Static<typeof keypadSchema>;
export type View = Pick<DisplayInfo, keyof typeof viewProperties>;
export type Receipt = Static<typeof receiptSchema>;
