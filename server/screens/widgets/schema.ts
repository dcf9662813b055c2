import {
  Type,
  type Static,
  type TInteger,
  type TNumber,
  type TObject,
  type TProperties,
  type TUnsafe,
} from '@sinclair/typebox';
import { oneOf } from '../../../drivers/schema.js';
import { MAX_TEXT_LENGTH } from '../../text/clean.js';

const MAX_COLS = 40;
export const MAX_ROWS = 8;
const MAX_MAGNITUDE = 1e15;
export const MIN_STEP_MS = 50;
export const MAX_STEP_MS = 10_000;
const MIN_PAGE_MS = 200;
const MAX_PAUSE_MS = 600_000;

export const alignSchema = oneOf(['left', 'center', 'right'], {
  description: 'Where a short row sits. Default: left.',
});
export const overflowSchema = oneOf(['wrap', 'clip', 'scroll', 'page'], {
  description:
    'What a row that is too long does: go on in the next row, end at the edge, or move as a marquee. ' +
    '`page` wraps, and shows the rows that do not fit in turns.',
});
export type Align = Static<typeof alignSchema>;
export type Overflow = Static<typeof overflowSchema>;

const integer = (minimum: number, maximum: number, description: string): TInteger =>
  Type.Integer({ minimum, maximum, description });

const sample = (description: string): TNumber =>
  Type.Number({ minimum: -MAX_MAGNITUDE, maximum: MAX_MAGNITUDE, description });

const box = {
  row: Type.Optional(integer(0, MAX_ROWS - 1, 'The top row, from 0. Default: 0.')),
  col: Type.Optional(integer(0, MAX_COLS - 1, 'The left column, from 0. Default: 0.')),
  width: Type.Optional(
    integer(1, MAX_COLS, 'In cells. Default: the rest of the row; 1 for an icon or a vertical bar.'),
  ),
  height: Type.Optional(
    integer(
      1,
      MAX_ROWS,
      'In rows. Default: the rows below, as needed, for text, big digits and a vertical bar; otherwise 1.',
    ),
  ),
};

function common<const Name extends string>(type: Name): { type: TUnsafe<Name> } & typeof box {
  return { type: oneOf([type], { description: 'The kind of widget.' }), ...box };
}

function widget<Fields extends TProperties>(description: string, fields: Fields): TObject<Fields> {
  return Type.Object(fields, { description, additionalProperties: false });
}

/** One plain object schema for each kind of widget. */
export const widgetKinds = [
  widget('Text in any language. It wraps at words unless `overflow` says otherwise.', {
    ...common('text'),
    text: Type.String({ maxLength: MAX_TEXT_LENGTH, description: 'A line break starts a new row.' }),
    align: Type.Optional(alignSchema),
    overflow: Type.Optional(overflowSchema),
    stepMs: Type.Optional(
      integer(MIN_STEP_MS, MAX_STEP_MS, 'The time that a marquee takes per cell. Default: 300.'),
    ),
    pauseMs: Type.Optional(
      integer(
        0,
        MAX_PAUSE_MS,
        'The time that a marquee rests before each lap, at least `stepMs`. Default: 1000.',
      ),
    ),
    pageMs: Type.Optional(
      integer(
        MIN_PAGE_MS,
        MAX_PAUSE_MS,
        'The time that each page is shown. A box has at most 16 pages a column. Default: 100 a cell, and at least 2000.',
      ),
    ),
    blink: Type.Optional(
      Type.Boolean({ description: 'The text goes on and off once a second. Default: false.' }),
    ),
    bounce: Type.Optional(
      Type.Boolean({ description: 'A marquee goes to and fro instead of round. Default: false.' }),
    ),
    restart: Type.Optional(
      Type.Boolean({
        description:
          "A marquee or pages start again with new text, and with each of their screen's turns. Default: true.",
      }),
    ),
  }),
  widget('A bar, exact to the dot.', {
    ...common('bar'),
    value: sample('From `min` (empty) to `max` (full). A value beyond them counts as the nearer one.'),
    min: Type.Optional(sample('The value of an empty bar. Default: 0.')),
    max: Type.Optional(sample('The value of a full bar. Default: 1.')),
    direction: Type.Optional(
      oneOf(['right', 'left', 'up', 'down'], { description: 'Where it grows. Default: right.' }),
    ),
  }),
  widget('A small chart, one value a cell, with the newest at the right edge.', {
    ...common('sparkline'),
    values: Type.Array(sample('One value.'), {
      maxItems: 1000,
      description: 'Oldest first. The newest that fit are drawn.',
    }),
    min: Type.Optional(sample('The value at the bottom. Default: the lowest that is drawn.')),
    max: Type.Optional(sample('The value at the top. Default: the highest that is drawn.')),
  }),
  widget('Digits and letters that are 2 or 4 rows tall.', {
    ...common('big'),
    text: Type.String({
      maxLength: MAX_COLS,
      description:
        'Digits, colons, minus signs and the letters A to Z are tall. A unit after a number keeps its size.',
    }),
    align: Type.Optional(alignSchema),
  }),
  widget('The time or the date, kept current by the server.', {
    ...common('clock'),
    format: Type.Optional(
      Type.String({
        minLength: 1,
        maxLength: 80,
        description:
          'Made of YYYY YY MMMM MMM MM M DD D dddd ddd HH H hh h mm ss A, punctuation and [literal text]. ' +
          'Default: HH:mm.',
      }),
    ),
    timeZone: Type.Optional(
      Type.String({
        minLength: 1,
        maxLength: 64,
        description: "Such as Europe/Oslo. Default: the server's.",
      }),
    ),
    locale: Type.Optional(
      Type.String({
        minLength: 2,
        maxLength: 35,
        description: 'The language of month and day names, such as de. Default: en.',
      }),
    ),
    big: Type.Optional(Type.Boolean({ description: 'Draw tall digits. Default: false.' })),
    align: Type.Optional(alignSchema),
  }),
  widget('One cell with a picture.', {
    ...common('icon'),
    name: Type.String({
      minLength: 1,
      maxLength: 64,
      description: "A built-in icon, such as bell, or one of the display's own glyphs.",
    }),
  }),
] as const;

export type Widget = Static<(typeof widgetKinds)[number]>;
export type WidgetOf<Name extends Widget['type']> = Extract<Widget, { type: Name }>;

/** For Ajv with `discriminator: true`, so that an error speaks of the one kind that `type` names. */
export const widgetSchema = Type.Unsafe<Widget>({
  type: 'object',
  description: 'Something to draw in a box of cells. Later widgets cover earlier ones.',
  required: ['type'],
  discriminator: { propertyName: 'type' },
  oneOf: widgetKinds,
});
