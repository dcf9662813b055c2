import fc from 'fast-check';
import { expect, it } from 'vitest';
import { looseInteger, strictInteger, tokenise } from '../../server/bridges/lcdproc/tokens.js';

const seeded = { seed: 8, numRuns: 1000 };
const awkward = fc.string({ unit: fc.constantFrom(...'ab \t"{}\\nrt\xe9') });

it('joins a quote to what is before it, and ends the token with it', () => {
  expect(tokenise(String.raw`a"b c"d {x{y} "" \q a}b`)).toEqual(['ab c', 'd', 'x{y', '', 'q', 'a}b']);
});

it.each(['"open', '{open', 'end\\', 'a '.repeat(40)])('cannot parse %j', (line) => {
  expect(tokenise(line)).toBeUndefined();
});

it('gives back any tokens that are quoted either way', () => {
  const quoted = (token, braces) =>
    braces ? `{${token.replace(/[}\\]/g, '\\$&')}}` : `"${token.replace(/["\\]/g, '\\$&')}"`;
  const property = fc.property(fc.array(fc.tuple(awkward, fc.boolean()), { maxLength: 39 }), (pairs) => {
    expect(tokenise(pairs.map((pair) => quoted(...pair)).join(' '))).toEqual(pairs.map(([token]) => token));
  });
  fc.assert(property, seeded);
});

it('never makes more of a line than was in it', () => {
  const property = fc.property(fc.oneof(awkward, fc.string({ unit: 'binary' })), (line) => {
    expect((tokenise(line) ?? []).join('').length).toBeLessThanOrEqual(line.length);
  });
  fc.assert(property, seeded);
});

it('reads numbers as C does, within 32 bits', () => {
  expect(['12abc', 'junk', '-3', '9'.repeat(400)].map(looseInteger)).toEqual([12, 0, -3, 2 ** 31 - 1]);
  expect(['0x1F', '017', '-12', '0', '12abc', '08', ''].map(strictInteger)).toEqual([
    31,
    15,
    -12,
    0,
    undefined,
    undefined,
    undefined,
  ]);
});
