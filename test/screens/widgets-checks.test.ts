import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { widgetProblem } from '../../server/screens/widgets/problems.js';
import { widgetSchema } from '../../server/screens/widgets/schema.js';
import { surfaceOf } from '../text/helpers.js';

const validate = new Ajv({ discriminator: true }).compile(widgetSchema);
const surface = surfaceOf({ glyphs: new Map([['mine', { rows: Array(8).fill(1) }]]) });

it.each([
  { type: 'text', text: 'x', row: 1, col: 15, width: 1, height: 1, align: 'right', overflow: 'scroll' },
  { type: 'bar', value: 1, direction: 'up' },
  { type: 'sparkline', values: [1], min: 0 },
  { type: 'big', text: '1' },
  { type: 'clock', format: 'HH[h]mm', timeZone: 'Asia/Tokyo', locale: 'ja' },
  { type: 'icon', name: 'bell' },
  { type: 'icon', name: 'mine' },
])('accepts %j', (widget) => {
  expect([validate(widget), widgetProblem(widget, surface)]).toEqual([true, undefined]);
});

it.each([
  [{ type: 'gauge' }, 'discriminator'],
  [{ type: 'bar', value: 1e16 }, 'maximum'],
  [{ type: 'bar', value: 1, text: 'x' }, 'additionalProperties'],
  [{ type: 'text', text: 'x', align: 'middle' }, 'enum'],
  [{ type: 'text', text: 'x'.repeat(2049) }, 'maxLength'],
])('gives one schema error for bad widget %#', (widget, keyword) => {
  validate(widget);
  expect(validate.errors.map((error) => error.keyword)).toEqual([keyword]);
});

it.each([
  [{ type: 'text', text: 'x', row: 2 }, 'row 2 is off the display; use 0 to 1'],
  [{ type: 'bar', value: 1, col: 10, width: 7 }, 'width 7 from col 10 runs off the display; use at most 6'],
  [{ type: 'clock', big: true, row: 1 }, 'big digits need 2 or 4 rows'],
  [{ type: 'icon', name: 'constructor' }, 'use one of mine, arrow-down'],
  [{ type: 'clock', timeZone: 'Mars/Olympus' }, 'no time zone "Mars/Olympus"'],
  [{ type: 'clock', locale: 'de_DE' }, 'no locale "de_DE"'],
  [{ type: 'clock', locale: 'zz' }, 'no locale "zz"'],
  [{ type: 'clock', format: '%H:%M' }, 'no field "%H"'],
  [{ type: 'clock', format: 'yyyy' }, 'no field "yyyy"'],
  [{ type: 'bar', value: 30, min: 20 }, 'min is not below its max'],
  [{ type: 'sparkline', values: [], min: 2, max: 1 }, 'min is not below its max'],
])('names the problem of %j', (widget, problem) => {
  expect(widgetProblem(widget, surface)).toContain(problem);
});
