import { Type, type Static } from '@sinclair/typebox';
import { fields, oneOf } from '../../schema.js';

export const options = fields({
  dialect: oneOf(['matrix-orbital', 'adafruit'], {
    default: 'matrix-orbital',
    description: "`adafruit` is for Adafruit's USB and serial backpack.",
  }),
  baudRate: Type.Optional(
    Type.Unsafe<number>({
      type: 'integer',
      enum: [1200, 2400, 4800, 9600, 14_400, 19_200, 28_800, 38_400, 57_600, 76_800, 115_200],
      description: 'The rate that the module is set to. Default: 19200, or 9600 on the Adafruit backpack.',
    }),
  ),
  displayType: oneOf(['lcd', 'tricolor', 'vfd'], {
    default: 'lcd',
    description: 'A Matrix Orbital `tricolor` has a backlight of any colour, and a `vfd` has no contrast.',
  }),
  keyLayout: oneOf(['arrows', 'letters', 'none'], {
    default: 'arrows',
    description: "A Matrix Orbital's keys: the seven `arrows` of a 7T, a matrix of `letters`, or `none`.",
  }),
  outputCount: Type.Optional(
    Type.Integer({
      minimum: 0,
      maximum: 8,
      description: 'How many general outputs to drive. Default: 6, or 4 on the Adafruit backpack.',
    }),
  ),
  txWired: Type.Boolean({
    default: true,
    description: "A Matrix Orbital's TX pin is connected. Without it there are no keys, and no checks.",
  }),
});

export type Options = Static<typeof options>;

/** What follows from the settings. */
export interface Features {
  adafruit: boolean;
  baudRate: number;
  outputs: number;
  /** It replies to queries, and they can be heard. */
  answers: boolean;
  keypad: boolean;
}

export function featuresOf({ dialect, baudRate, outputCount, txWired, keyLayout }: Options): Features {
  const adafruit = dialect === 'adafruit';
  const answers = txWired && !adafruit;
  return {
    adafruit,
    baudRate: baudRate ?? (adafruit ? 9600 : 19_200),
    outputs: outputCount ?? (adafruit ? 4 : 6),
    answers,
    keypad: answers && keyLayout !== 'none',
  };
}
