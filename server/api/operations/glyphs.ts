import { Type, type Static } from '@sinclair/typebox';
import { fields } from '../../../drivers/schema.js';
import type { Display } from '../../display/display.js';
import { nameSchema } from '../../validation/common-schemas.js';
import { ifReader, mayRead, type Caller } from '../access.js';
import { LIMITS } from '../limits.js';
import { limitReached, notFound, quote } from '../problem.js';
import { displayOperation, noInput, refuse, writeOperation } from './operation.js';

const named = fields({ name: nameSchema('smile') });

const rowSchema = Type.Union([
  Type.Integer({ minimum: 0, maximum: 31 }),
  Type.String({ pattern: '^[.#01 X]{5}$', description: 'Five dots, with # for dark.', examples: ['..#..'] }),
]);

const glyphSchema = Type.Object(
  { name: Type.String(), rows: Type.Array(Type.Integer()), char: Type.Optional(Type.String()) },
  { title: 'Glyph' },
);

function bitsOf(row: Static<typeof rowSchema>): number {
  return typeof row === 'number' ? row : Number.parseInt(row.replace(/[#X]/g, '1').replace(/[. ]/g, '0'), 2);
}

function describe({ glyphs }: Display, name: string): Static<typeof glyphSchema> {
  const glyph = glyphs.get(name);
  if (!glyph) throw notFound('glyph', name, [...glyphs.keys()]);
  return { name, rows: [...glyph.rows], char: glyph.char };
}

let segmenter: Intl.Segmenter | undefined;

function charProblem({ glyphs }: Display, name: string, char: string, caller: Caller): string | undefined {
  if (
    [...(segmenter ??= new Intl.Segmenter()).segment(char)].length !== 1 ||
    /^[\s\p{Cc}\p{Cf}\p{M}]/u.test(char)
  ) {
    return 'char must be one visible character, such as 🔔.';
  }
  const owner = [...glyphs].find(([other, glyph]) => other !== name && glyph.char === char);
  if (!owner) return undefined;
  const other = mayRead(caller) ? `Glyph ${quote(owner[0])}` : 'Another glyph';
  return `${other} already stands for ${char}. Delete it, or choose another character.`;
}

export const glyphOperations = [
  writeOperation({
    name: 'glyph',
    summary: 'Create or replace a glyph',
    description: 'Show it with an `icon` widget of that name, or by putting its `char` in any text.',
    methods: ['PUT'],
    path: '/glyphs/{name}',
    input: fields({
      ...named.properties,
      rows: Type.Array(rowSchema, { minItems: 8, maxItems: 8, description: 'Eight rows, from the top.' }),
      char: Type.Optional(
        Type.String({ minLength: 1, maxLength: 16, description: 'Stands for it in text.' }),
      ),
    }),
    example: { rows: ['.....', '.#.#.', '.#.#.', '.....', '#...#', '.###.', '.....', '.....'], char: '☺' },
    run(display, { name, rows, char }, caller) {
      const { glyphs } = display;
      if (char !== undefined) refuse(charProblem(display, name, char, caller));
      if (!glyphs.has(name) && glyphs.size >= LIMITS.glyphs)
        throw limitReached(LIMITS.glyphs, 'glyphs', 'Delete one.');
      return display.setGlyphs(new Map(glyphs).set(name, { rows: rows.map(bitsOf), char }));
    },
  }),
  displayOperation({
    name: 'listGlyphs',
    summary: "List the display's own glyphs",
    methods: ['GET'],
    path: '/glyphs',
    scopes: ['read'],
    input: noInput,
    result: Type.Object({ glyphs: Type.Array(glyphSchema) }),
    run: (display) => ({ glyphs: [...display.glyphs.keys()].map((name) => describe(display, name)) }),
  }),
  displayOperation({
    name: 'getGlyph',
    summary: 'Get a glyph',
    methods: ['GET'],
    path: '/glyphs/{name}',
    scopes: ['read'],
    input: named,
    result: glyphSchema,
    run: (display, { name }) => describe(display, name),
  }),
  writeOperation({
    name: 'deleteGlyph',
    summary: 'Remove a glyph',
    methods: ['DELETE'],
    path: '/glyphs/{name}',
    input: named,
    run(display, { name }, caller) {
      const glyphs = new Map(display.glyphs);
      if (!glyphs.delete(name)) throw notFound('glyph', name, ifReader(caller, glyphs.keys()));
      return display.setGlyphs(glyphs);
    },
  }),
];
