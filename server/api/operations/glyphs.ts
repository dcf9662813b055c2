import { Type, type Static } from '@sinclair/typebox';
import { fields } from '../../../drivers/schema.js';
import type { Display } from '../../display/display.js';
import { charSchema, isOneVisibleChar, parseRows, rowsSchema } from '../../text/glyph-rows.js';
import { nameSchema } from '../../validation/common-schemas.js';
import { isRecord } from '../../validation/schema-node.js';
import { parseValue } from '../../values/parse.js';
import { ifReader, mayRead, type Caller } from '../access.js';
import { LIMITS } from '../limits.js';
import { limitReached, notFound, Problem, quote } from '../problem.js';
import type { RawRequest } from '../raw-request.js';
import { bodyText } from './body.js';
import { LOOKS_LIKE_JSON } from './misread.js';
import { displayOperation, noInput, refuse, writeOperation } from './operation.js';
import { invalidField } from './validate.js';

const named = fields({ name: nameSchema('smile') });

const glyphSchema = Type.Object(
  { name: Type.String(), rows: Type.Array(Type.Integer()), char: Type.Optional(Type.String()) },
  { title: 'Glyph' },
);

/** A body that is no JSON object is the rows, so that an array can be pasted as it is. */
function readGlyph(request: RawRequest): Record<string, unknown> {
  const { text } = bodyText(request);
  const body = parseValue(text);
  if (isRecord(body)) return body;
  if (LOOKS_LIKE_JSON.test(text))
    throw new Problem('invalid-body', 'The body is not JSON. Check its syntax.');
  return text === '' ? {} : { rows: Array.isArray(body) || typeof body === 'string' ? body : text };
}

function describe({ glyphs }: Display, name: string): Static<typeof glyphSchema> {
  const glyph = glyphs.get(name);
  if (!glyph) throw notFound('glyph', name, [...glyphs.keys()]);
  return { name, rows: [...glyph.rows], char: glyph.char };
}

function charProblem({ glyphs }: Display, name: string, char: string, caller: Caller): string | undefined {
  if (!isOneVisibleChar(char)) return 'char must be one visible character, such as 🔔.';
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
      rows: rowsSchema,
      char: Type.Optional(charSchema),
    }),
    readBody: readGlyph,
    example: { rows: ['.....', '.#.#.', '.#.#.', '.....', '#...#', '.###.', '.....', '.....'], char: '☺' },
    run(display, { name, rows: given, char }, { caller }) {
      const { glyphs } = display;
      const rows = parseRows(given);
      if (typeof rows === 'string') throw invalidField({ path: ['rows'], message: rows });
      if (char !== undefined) refuse(charProblem(display, name, char, caller));
      if (!glyphs.has(name) && glyphs.size >= LIMITS.glyphs)
        throw limitReached(LIMITS.glyphs, 'glyphs', 'Delete one.');
      return display.setGlyphs(new Map(glyphs).set(name, { rows, char }));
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
    run(display, { name }, { caller }) {
      const glyphs = new Map(display.glyphs);
      if (glyphs.has(name) && glyphs.get(name) === display.config.glyphs.get(name))
        throw new Problem('forbidden', 'The config declares this glyph. Remove it there.');
      if (!glyphs.delete(name)) throw notFound('glyph', name, ifReader(caller, glyphs.keys()));
      return display.setGlyphs(glyphs);
    },
  }),
];
