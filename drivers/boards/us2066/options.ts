import { Type, type Static } from '@sinclair/typebox';
import { fields, oneOf } from '../../schema.js';

export const options = fields({
  romBank: oneOf(['a', 'b', 'c'], {
    default: 'a',
    description: 'The built-in characters to use: a is Western European, b Cyrillic and c Japanese.',
  }),
  supplyVolts: Type.Number({
    minimum: 2.4,
    maximum: 5.5,
    default: 3.3,
    description: "The module's supply. Above 3.6 V the controller's own regulator is switched on.",
  }),
  flip: Type.Boolean({ default: false, description: 'Turns the picture upside down.' }),
  segments: oneOf(['usual', '0216aw'], {
    default: 'usual',
    description: "How the columns are wired. Newhaven's 0216AW and 0216MW need 0216aw.",
  }),
});

export type Us2066Options = Static<typeof options>;
