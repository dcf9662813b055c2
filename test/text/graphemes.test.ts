import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cleanText, MAX_TEXT_LENGTH } from '../../server/text/clean.js';
import { graphemes } from '../../server/text/graphemes.js';

it('splits a long line exactly as the segmenter would in one go', () => {
  const part = fc.constantFrom('a', 'e\u0301', '🇳🇴', '🇩', '👍🏽', '👨‍👩‍👧', 'ｶﾞ', '😀', '\u1112\u1161');
  fc.assert(
    fc.property(fc.string({ unit: part, maxLength: 300, size: 'max' }), (line) => {
      expect(graphemes(line)).toEqual(Array.from(new Intl.Segmenter().segment(line), (s) => s.segment));
    }),
    { seed: 1, numRuns: 50 },
  );
});

it('trims a pile of combining marks and keeps the text after it', () => {
  expect(cleanText(`a${'\u0301\u0323'.repeat(16_000)}b`)).toBe('a\u0301\u0323\u0301\u0323b');
});

it('counts only what is visible towards the length limit', () => {
  expect(cleanText(`${'\x1b[31m'.repeat(10_000)}end`)).toBe('end');
  expect(cleanText('é'.repeat(30_000))).toHaveLength(MAX_TEXT_LENGTH);
});
