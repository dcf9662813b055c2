import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DecodeError, decodeText } from '../../server/text/decode.js';

const le = (text) => Buffer.from(text, 'utf16le');
const be = (text) => le(text).swap16();

describe('decodeText', () => {
  it.each([
    ['UTF-8', Buffer.from('21.5°C')],
    ['UTF-8 with a BOM', Buffer.from('\ufeff21.5°C')],
    ['UTF-16 LE with a BOM', le('\ufeff21.5°C')],
    ['UTF-16 BE with a BOM', be('\ufeff21.5°C')],
    ['UTF-16 LE without a BOM', le('21.5°C')],
    ['UTF-16 BE without a BOM', be('21.5°C')],
    ['Latin-1', Buffer.from('21.5°C', 'latin1')],
  ])('reads %s', (_name, bytes) => {
    expect(decodeText(bytes)).toBe('21.5°C');
  });

  it('recognises Cyrillic UTF-16, which has no zero bytes', () => {
    expect([decodeText(le('Привет')), decodeText(be('Привет'))]).toEqual(['Привет', 'Привет']);
  });

  it('keeps the euro sign and curly quotes of Windows-1252', () => {
    expect(decodeText(Uint8Array.of(0x93, 0x35, 0x80, 0x94))).toBe('“5€”');
  });

  it('honours a declared charset, however it is spelled', () => {
    expect(decodeText(Uint8Array.of(0xc4, 0xe0), '"Windows-1251"')).toBe('Да');
    expect(decodeText(Uint8Array.of(0xb0), 'latin-1')).toBe('°');
    expect(decodeText(be('Hi'), 'UTF-16')).toBe('Hi');
    expect(decodeText(le('日本'), 'utf-16')).toBe('日本');
  });

  it('believes a BOM over the declared charset', () => {
    expect(decodeText(le('\ufeffé'), 'utf-8')).toBe('é');
  });

  it.each([
    ['an unknown charset', Buffer.from('x'), 'klingon', /"klingon" is not supported/],
    ['UTF-32', Uint8Array.of(0xff, 0xfe, 0, 0, 65, 0, 0, 0), undefined, /"utf-32" is not supported/],
    ['Latin-1 declared as UTF-8', Uint8Array.of(0x32, 0xb0), 'utf-8', /marked as utf-8/],
    [
      'UTF-8 mixed with Latin-1',
      Buffer.concat([Buffer.from('Да '), Buffer.from('21°C', 'latin1')]),
      undefined,
      /mixed/,
    ],
    ['binary data', Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0), undefined, /not text/],
  ])('refuses %s with the cause and the cure', (_name, bytes, charset, cause) => {
    expect(() => decodeText(bytes, charset)).toThrow(cause);
    expect(() => decodeText(bytes, charset)).toThrow(/Encode the text as UTF-8/);
  });

  it.each(['Привет', '21 °C', 'Ελλάς', 'ok 日本語', 'a 🔔🔔'])(
    'keeps the whole letters of %s, wherever it is cut',
    (text) => {
      for (const [bytes, charset] of [
        [Buffer.from(text), 'utf-8'],
        [le(text), 'utf-16le'],
      ]) {
        for (let length = 1; length < bytes.length; length++) {
          const warnings = [];
          const kept = decodeText(bytes.subarray(0, length), charset, (warning) => warnings.push(warning));
          expect([text.startsWith(kept), kept.isWellFormed()]).toEqual([true, true]);
          expect(warnings).toHaveLength(Number(Buffer.byteLength(kept, charset) < length));
        }
      }
    },
  );

  it('tells a cut letter from a Latin-1 accent at the end', () => {
    const read = (text) => decodeText(Buffer.from(text, 'latin1'));
    expect(['caf\xc3', 'caf\xe9', '\xb0C', '\x9f\xd1\x80'].map(read)).toEqual(['caf', 'café', '°C', 'р']);
  });

  it('gives any printable UTF-8 back unchanged', () => {
    const property = fc.property(
      fc.string({ unit: 'grapheme' }),
      (text) => decodeText(Buffer.from(text)) === text,
    );
    expect(fc.check(property, { seed: 1, numRuns: 1000 }).counterexample).toBeNull();
  });

  it('throws nothing but DecodeError', () => {
    const charset = fc.option(fc.oneof(fc.constantFrom('utf-8', 'utf-16', 'shift_jis'), fc.string()));
    const property = fc.property(fc.uint8Array(), charset, (bytes, name) => {
      try {
        decodeText(bytes, name ?? undefined);
      } catch (error) {
        expect(error).toBeInstanceOf(DecodeError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
