import { isUtf8 } from 'node:buffer';
import { RAW_CODES } from '../../text/charset.js';
import { withoutCutLetters } from '../../text/cut-letters.js';
import { decoderFor } from '../../text/decode.js';
import { CAPS } from './limits.js';

/** `utf8`, `latin1`, `rom`, or the name of a code page. */
export type Encoding = string;

/** All but the codes that are ASCII in every ROM. */
const NOT_ASCII = /[^ -[\]-}]/g;
/** The codes below it are the daemon's glyph slots. */
const FIRST_ROM_CODE = '\x10';

const decoders = new Map<string, ReturnType<typeof decoderFor>>();

function textOf(token: string, encoding: Encoding): string {
  if (encoding === 'rom')
    return token.replace(NOT_ASCII, (byte) =>
      byte < FIRST_ROM_CODE ? ' ' : String.fromCharCode(RAW_CODES + byte.charCodeAt(0)),
    );
  const bytes = Buffer.from(token, 'latin1');
  const whole = encoding === 'utf8' && (isUtf8(bytes) ? bytes : withoutCutLetters(bytes));
  if (whole) return whole.toString();
  // LCDd hands 0xFF to an HD44780 as it is, which shows a block.
  if (encoding === 'utf8' || encoding === 'latin1') return token.replaceAll('\xff', '█');
  if (!decoders.has(encoding)) decoders.set(encoding, decoderFor(encoding));
  const decoder = decoders.get(encoding);
  const text = decoder?.decode(bytes, { stream: true }) ?? token;
  // This drops a letter that is cut in two, so that it does not begin the next text.
  decoder?.decode();
  return text;
}

/** Text for the glass. A control code takes a cell, as in LCDd, and has no other meaning. */
export function decode(token: string, encoding: Encoding): string {
  return textOf(token.slice(0, CAPS.textBytes), encoding).replace(/[\p{Cc}\p{Zl}\p{Zp}\xad]/gu, ' ');
}

/** The bytes of each character. */
export function characters(token: string, encoding: Encoding): string[] {
  const bytes = Buffer.from(token, 'latin1');
  if (encoding !== 'utf8' || !isUtf8(bytes)) return Array.from(token);
  return Array.from(bytes.toString(), (char) => Buffer.from(char).toString('latin1'));
}

/** What the owner should know about a line that is not in the encoding of its listener. */
export function encodingWarning(line: string, encoding: Encoding): string | undefined {
  if (encoding !== 'utf8' || !/[\x80-\xff]/.test(line) || isUtf8(Buffer.from(line, 'latin1')))
    return undefined;
  return (
    'An LCDproc client sent text that is not whole UTF-8. A letter that is cut in two is left out, and anything ' +
    "else is read as Latin-1, which is a guess. If it looks wrong, set the listener's encoding."
  );
}
