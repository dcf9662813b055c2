import { Type, type Static, type TArray, type TInteger } from '@sinclair/typebox';
import { GPIO_HEADER } from '../../device.js';
import { matrixKeyMap } from '../../families/matrix/layout.js';
import type { KeypadModelOn } from '../../keypad-model.js';
import { fields, oneOf } from '../../schema.js';
import type { GpioWiring } from './wiring.js';

/** The keys of a matrix count from 0. A button's code is `BUTTONS` plus its pin. */
const [UP, DOWN, BUTTONS] = [98, 99, 100];

const pin = Type.Integer({ minimum: 0, maximum: 1023, examples: [17] });
const pins = (description: string): TArray<TInteger> =>
  Type.Array(pin, { minItems: 1, maxItems: 8, description });

const options = fields({
  buttons: Type.Optional(
    Type.Unsafe<Record<string, number>>({
      type: 'object',
      description:
        "Each button's name and its GPIO (BCM) number. In `map`, its code is 100 plus that number.",
      patternProperties: { '^.{1,32}$': pin },
      additionalProperties: false,
      maxProperties: 28,
      examples: [{ Select: 17, Back: 27 }],
    }),
  ),
  encoder: Type.Optional(
    Type.Object(
      {
        a: pin,
        b: pin,
        stepsPerDetent: Type.Unsafe<number>({
          type: 'integer',
          enum: [1, 2, 4],
          default: 4,
          description:
            'Changes of a and b for each click. Set 2 if only every second click counts, and 1 if every fourth.',
        }),
      },
      {
        additionalProperties: false,
        description:
          'A rotary encoder. It gives Up (code 98) when a changes first, and Down (99) when b does.',
        examples: [{ a: 5, b: 6 }],
      },
    ),
  ),
  rowPins: Type.Optional(
    pins(
      'The pin of each row of a matrix, from the top. For a size other than 4x4 or 4x3, name the keys in `map`, along the rows from 0.',
    ),
  ),
  colPins: Type.Optional(pins('The pin of each column of a matrix, from the left.')),
  active: oneOf(['low', 'high'], {
    default: 'low',
    description: 'Whether the buttons and the encoder switch to ground, or to 3.3 V.',
  }),
  debounceMs: Type.Integer({
    minimum: 0,
    maximum: 200,
    default: 10,
    description: 'How long a contact may bounce.',
  }),
});

function wiringOf(given: Static<typeof options>): GpioWiring {
  const { buttons = {}, encoder, rowPins = [], colPins = [], active, debounceMs } = given;
  return {
    buttons: Object.values(buttons).map((line) => ({ pin: line, code: BUTTONS + line })),
    encoder: encoder && { ...encoder, up: UP, down: DOWN },
    activeHigh: active === 'high',
    ...{ rowPins, colPins, debounceMs },
  };
}

export const gpioKeypad: KeypadModelOn<'gpio', typeof options> = {
  name: 'gpio',
  title: 'Buttons, a matrix or a rotary encoder on GPIO pins',
  bus: 'gpio',
  options,
  defaultBus: (_, shared) => shared ?? GPIO_HEADER,
  pins: ({ buttons = {}, encoder, rowPins = [], colPins = [] }) => ({
    // A button's name may be a dot.
    buttons: Object.values(buttons),
    ...(encoder && { 'encoder.a': [encoder.a], 'encoder.b': [encoder.b] }),
    ...{ rowPins, colPins },
  }),
  keyMap: ({ buttons = {}, encoder, rowPins = [], colPins = [] }) => ({
    ...matrixKeyMap(rowPins.length, colPins.length),
    ...(encoder && { [UP]: 'Up', [DOWN]: 'Down' }),
    ...Object.fromEntries(Object.entries(buttons).map(([name, line]) => [BUTTONS + line, name])),
  }),
  problems({ buttons = {}, encoder, rowPins, colPins }) {
    if (!rowPins !== !colPins) {
      return [
        {
          setting: rowPins ? 'colPins' : 'rowPins',
          message: 'is missing. A matrix needs both rowPins and colPins.',
        },
      ];
    }
    if (encoder ?? rowPins ?? Object.keys(buttons).length > 0) return [];
    return [
      {
        setting: 'buttons',
        message: 'this keypad has no keys. Give it buttons, an encoder, or rowPins and colPins.',
      },
    ];
  },
  async create(link, { options: given, clock }) {
    const { GpioKeypad } = await import('./driver.js');
    return new GpioKeypad(link, wiringOf(given), clock);
  },
  async emulate({ options: given, clock }) {
    const { GpioKeypadEmulator } = await import('./emulator.js');
    return new GpioKeypadEmulator(wiringOf(given), clock);
  },
};
