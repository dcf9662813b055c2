import { Type, type Static, type TArray, type TInteger } from '@sinclair/typebox';
import { fields, oneOf } from '../../schema.js';

const pins = (description: string): TArray<TInteger> =>
  Type.Array(Type.Integer({ minimum: 0, maximum: 7 }), { minItems: 3, maxItems: 4, description });

export const options = fields({
  size: oneOf(['4x4', '4x3'], { default: '4x4', description: 'Rows by columns.' }),
  rowPins: Type.Optional(pins('The port bit of each row, from the top. Default: 0 to 3.')),
  colPins: Type.Optional(pins('The port bit of each column, from the left. Default: from 4 on.')),
  debounceMs: Type.Integer({
    minimum: 0,
    maximum: 200,
    default: 10,
    description: 'How long a contact may bounce.',
  }),
});

export interface MatrixPins {
  rowPins: number[];
  colPins: number[];
}

export function pinsOf({ size, rowPins, colPins }: Static<typeof options>): MatrixPins {
  return {
    rowPins: rowPins ?? [0, 1, 2, 3],
    colPins: colPins ?? (size === '4x3' ? [4, 5, 6] : [4, 5, 6, 7]),
  };
}
