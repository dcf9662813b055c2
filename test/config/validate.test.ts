import { Type } from '@sinclair/typebox';
import { describe, expect, it } from 'vitest';
import { fields } from '../../drivers/schema.js';
import { findProblems, pathText } from '../../server/validation/validate.js';

const widget = Type.Unsafe({
  type: 'object',
  discriminator: { propertyName: 'type' },
  oneOf: [
    fields({ type: Type.Literal('text'), text: Type.String({ maxLength: 5 }) }),
    fields({ type: Type.Literal('bar'), value: Type.Number({ minimum: 0, maximum: 1 }) }),
  ],
});
const schema = Type.Partial(
  fields({
    align: Type.Union([Type.Literal('left'), Type.Literal('center')], { default: 'left' }),
    color: Type.String({ pattern: '^#[0-9a-f]{6}$', examples: ['#ff8000'] }),
    keypad: Type.Union([Type.Boolean(), fields({ pollMs: Type.Integer({ minimum: 1 }) })]),
    rows: Type.Array(Type.Union([Type.Integer(), Type.Boolean()])),
    widgets: Type.Array(widget),
  }),
);
const said = (value) => findProblems(schema, value).map((p) => `${pathText(p.path)}: ${p.message}`);

describe('findProblems', () => {
  it('finds nothing in a valid value, and fills in no default', () => {
    const value = { keypad: { pollMs: 5 } };
    expect(findProblems(schema, value)).toEqual([]);
    expect(value).toEqual({ keypad: { pollMs: 5 } });
  });

  it.each([
    [{ colour: 1 }, 'colour: unknown field "colour". Did you mean "color"?'],
    [{ zap: 1 }, 'zap: unknown field "zap". The known fields are align, color, keypad, rows and widgets.'],
    [{ align: 'centre' }, 'align: must be "left" or "center". Did you mean "center"?'],
    [{ color: 'red' }, 'color: must be text, such as "#ff8000".'],
    [{ keypad: 3 }, 'keypad: must be true or false or an object.'],
    [{ keypad: { pollMs: '5' } }, 'keypad.pollMs: must be a whole number of at least 1.'],
    [{ widgets: [{ type: 'text' }] }, 'widgets[0].text: is missing. Set it to text of at most 5 characters.'],
    [{ widgets: [{ type: 'bar', value: NaN }] }, 'widgets[0].value: must be a number from 0 to 1.'],
    [{ widgets: [{ type: 'pie' }] }, 'widgets[0].type: must be "text" or "bar".'],
    [{ widgets: [{}] }, 'widgets[0].type: is missing. Set it to "text" or "bar".'],
  ])('explains %j in one message', (value, message) => {
    expect(said(value)).toEqual([message]);
  });

  it('gives indexes as numbers and names as they were', () => {
    const problems = findProblems(Type.Record(Type.String(), Type.Array(Type.Null())), { 'a/~1': [null, 1] });
    expect(problems.map(({ path }) => path)).toEqual([['a/~1', 1]]);
  });

  it('bounds the number and the length of its messages', () => {
    expect(said({ rows: Array(30_000).fill('x') })).toHaveLength(20);
    expect(said({ ['x'.repeat(9000)]: 1 })[0].length).toBeLessThan(200);
  });

  it('never repeats a value', () => {
    const secret = 'hunter2hunter2';
    const widgets = [{ type: secret }, { type: 'text', text: secret }];
    const messages = said({ align: secret, color: secret, keypad: secret, other: secret, widgets });
    expect(messages).toHaveLength(6);
    expect(messages.join()).not.toContain('hunter');
  });
});
