import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { withoutCutLetters } from './cut-letters.js';

export class DecodeError extends Error {}

const MARKS = [
  { bytes: [0xff, 0xfe, 0, 0], encoding: 'utf-32' },
  { bytes: [0, 0, 0xfe, 0xff], encoding: 'utf-32' },
  { bytes: [0xef, 0xbb, 0xbf], encoding: 'utf-8' },
  { bytes: [0xff, 0xfe], encoding: 'utf-16le' },
  { bytes: [0xfe, 0xff], encoding: 'utf-16be' },
];
const TAB = 0x09;
const CURE = 'Encode the text as UTF-8.';

const CUT =
  'The text is cut off in the middle of a letter, which was left out. Cut it by characters, not bytes.';

/** Hears what was guessed or left out. */
export type Warn = (warning: string) => void;

const ignore: Warn = () => undefined;

export function charsetOf(contentType: string): string | undefined {
  return /;\s*charset=([^;]+)/i.exec(contentType)?.[1];
}

/** A byte-order mark outranks the declared charset, which outranks what the bytes look like. */
export function decodeText(bytes: Uint8Array, charset?: string, warn = ignore): string {
  const mark = MARKS.find((candidate) => candidate.bytes.every((byte, at) => bytes[at] === byte));
  const declared = mark?.encoding ?? charset?.replace(/["'\s]/g, '').toLowerCase();
  const guessed = declared && declared !== 'utf-16' ? undefined : unmarkedUtf16(bytes);
  if (guessed && !declared) warn(guessWarning('UTF-16'));
  const encoding = guessed ?? (declared === '' ? undefined : declared);
  if (encoding !== undefined && !/^utf[-_]?8$/.test(encoding)) return decodeAs(bytes, encoding, warn);

  // Nearly every request comes this way, and a Buffer decodes several times faster than a TextDecoder.
  const buffer = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes);
  if (isUtf8(buffer)) return buffer.toString('utf8', mark?.bytes.length);
  const whole = withoutCutLetters(buffer, encoding !== undefined);
  if (whole) warn(CUT);
  if (whole) return whole.toString('utf8', mark?.bytes.length);
  if (encoding) throw wrongMark(encoding);
  const text = decodeLegacy(buffer);
  warn(guessWarning('Windows-1252'));
  return text;
}

function guessWarning(encoding: string): string {
  return `The text is not UTF-8, so it was read as ${encoding}, which is a guess. ${CURE}`;
}

function wrongMark(charset: string): DecodeError {
  return new DecodeError(`the text is marked as ${charset}, but is in another encoding. ${CURE}`);
}

/** Undefined for a name that is not known. */
export function decoderFor(charset: string, fatal = false): TextDecoder | undefined {
  try {
    // Python's names for these two are not among the standard labels.
    return new TextDecoder(charset.replace(/^latin[-_]1$/, 'latin1').replace(/_(?!jis)/, '-'), { fatal });
  } catch {
    return undefined;
  }
}

function decodeAs(bytes: Uint8Array, charset: string, warn = ignore): string {
  const decoder = decoderFor(charset, true);
  if (!decoder)
    throw new DecodeError(`the charset ${JSON.stringify(charset.slice(0, 40))} is not supported. ${CURE}`);
  let text: string | undefined;
  try {
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses the euro sign and curly quotes.
    text = decoder.decode(bytes, { stream: true });
    return text + decoder.decode();
  } catch {
    if (text === undefined) throw wrongMark(charset);
    warn(CUT);
    return text;
  }
}

/** In Latin, Greek and Cyrillic UTF-16, every other byte is a control code that no text uses. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (bytes.length < 8 && (bytes.length % 2 !== 0 || !bytes.includes(0))) return undefined;
  let even = 0;
  let odd = 0;
  for (let at = 0; at + 1 < bytes.length; at += 2) {
    if ((bytes[at] ?? 0) < TAB) even++;
    if ((bytes[at + 1] ?? 0) < TAB) odd++;
  }
  if (Math.max(even, odd) <= bytes.length / 4 || Math.min(even, odd) > bytes.length / 8) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** A form can have thousands of escapes, and each is decoded by itself. */
let windows1252: TextDecoder | undefined;

function decodeLegacy(bytes: Buffer): string {
  // Windows-1252 text next to never holds a valid UTF-8 sequence; reading it so would garble all of them.
  if (/[^\p{ASCII}\ufffd]/u.test(bytes.toString())) {
    throw new DecodeError(`the text is UTF-8, mixed with another encoding. ${CURE}`);
  }
  const text = (windows1252 ??= new TextDecoder('windows-1252')).decode(bytes, { stream: true });
  if (bytes.includes(0) || /[\x80-\x9f]/.test(text)) {
    throw new DecodeError(`the bytes are not text in UTF-8, UTF-16 or Windows-1252. ${CURE}`);
  }
  return text;
}
