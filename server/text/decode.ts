import { isUtf8 } from 'node:buffer';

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

/** A byte-order mark outranks the declared charset, which outranks what the bytes look like. */
export function decodeText(bytes: Uint8Array, charset?: string): string {
  const mark = MARKS.find((candidate) => candidate.bytes.every((byte, at) => bytes[at] === byte));
  const declared = charset?.replace(/["'\s]/g, '').toLowerCase();
  if (mark) return decodeAs(bytes, mark.encoding);
  const encoding = declared && declared !== 'utf-16' ? declared : (unmarkedUtf16(bytes) ?? declared);
  // Nearly every request comes this way, and a Buffer decodes several times faster than a TextDecoder.
  if ((encoding ?? 'utf-8') === 'utf-8' && isUtf8(bytes)) {
    return (Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes)).toString();
  }
  return encoding ? decodeAs(bytes, encoding) : decodeLegacy(bytes);
}

function decodeAs(bytes: Uint8Array, charset: string): string {
  let decoder;
  try {
    // Python's names for these two are not among the standard labels.
    decoder = new TextDecoder(charset.replace('_', '-').replace(/^latin-1$/, 'latin1'), { fatal: true });
  } catch {
    throw new DecodeError(`the charset ${JSON.stringify(charset.slice(0, 40))} is not supported. ${CURE}`);
  }
  try {
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses the euro sign and curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new DecodeError(`the text is marked as ${charset}, but is cut off or in another encoding. ${CURE}`);
  }
}

/** In Latin, Greek and Cyrillic UTF-16, every other byte is a control code that no text uses. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (bytes.length % 2 !== 0 || (bytes.length < 8 && !bytes.includes(0))) return undefined;
  let even = 0;
  let odd = 0;
  for (let at = 0; at < bytes.length; at += 2) {
    if ((bytes[at] ?? 0) < TAB) even++;
    if ((bytes[at + 1] ?? 0) < TAB) odd++;
  }
  if (Math.max(even, odd) <= bytes.length / 4 || Math.min(even, odd) > bytes.length / 8) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decodeLegacy(bytes: Uint8Array): string {
  // Windows-1252 text next to never holds a valid UTF-8 sequence; reading it so would garble all of them.
  if (/[^\p{ASCII}\ufffd]/u.test(new TextDecoder().decode(bytes))) {
    throw new DecodeError(`the text is UTF-8 that is cut off, or mixed with another encoding. ${CURE}`);
  }
  const text = decodeAs(bytes, 'windows-1252');
  if (bytes.includes(0) || /[\x80-\x9f]/.test(text)) {
    throw new DecodeError(`the bytes are not text in UTF-8, UTF-16 or Windows-1252. ${CURE}`);
  }
  return text;
}
