import { isUtf8 } from 'node:buffer';

// These patterns read one byte in each character.

/** The start of a UTF-8 sequence without its end. Before a Latin letter it is more likely a Latin-1 accent. */
const CUT_END = /(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})(?![\x80-\xffA-Za-z])/g;
/** The end of one without its start, where a line or a JSON string begins. */
const CUT_START = /(?<=^|[\n"])[\x80-\xbf]{1,3}(?![\x80-\xbf])/g;
const SEQUENCE = /[\xc2-\xf4][\x80-\xbf]/;
/** The first bytes of common letters and signs. As Latin-1, such as Â or Ð, they hardly ever end a line. */
const LONE_START = /[\xc2\xc3\xce\xcf\xd0\xd1\xd7-\xd9\xe2\xf0](?:$|[\r\n"])/;

/** UTF-8 without the letters that `head -c` or `cut -b` has cut in two. Undefined if it is something else. */
export function withoutCutLetters(bytes: Buffer, isKnownUtf8 = false): Buffer | undefined {
  const raw = bytes.toString('latin1');
  if (!isKnownUtf8 && !SEQUENCE.test(raw) && !LONE_START.test(raw)) return undefined;
  const whole = Buffer.from(raw.replace(CUT_END, '').replace(CUT_START, ''), 'latin1');
  return isUtf8(whole) ? whole : undefined;
}
