import { LIMITS } from '../../api/limits.js';
import { DecodeError, decodeText } from '../../text/decode.js';
import { Failure } from '../failure.js';
import { say } from '../output.js';

const CR = 0x0d;
const LF = 0x0a;
/** Far more than a row shows. The rest of a longer line is dropped, so that no input can fill the memory. */
const LONGEST_LINE_BYTES = 2048;

/** All of standard input, as text. */
export async function readInput(input: AsyncIterable<Buffer> = process.stdin): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of input) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > LIMITS.bodyBytes) {
      throw new Failure(
        'usage',
        `The input is over ${LIMITS.bodyBytes} bytes. Send less, or use write --follow.`,
      );
    }
  }
  try {
    return decodeText(bytes);
  } catch (error) {
    throw error instanceof DecodeError
      ? new Failure('usage', `The input cannot be read: ${error.message}`)
      : error;
  }
}

/** The lines that each chunk completes. A lone CR ends one too, as progress meters use it. */
export async function* readLines(input: AsyncIterable<Buffer>): AsyncGenerator<string[], void> {
  let charset: string | undefined;
  let started = false;
  let rest = Buffer.alloc(0);
  let line: number[] = [];
  let previous = 0;
  for await (const chunk of input) {
    const bytes = Buffer.concat([rest, chunk]);
    rest = bytes;
    if (!started && bytes.length < 2) continue;
    if (!started) charset = utf16Of(bytes);
    started = true;

    const step = charset ? 2 : 1;
    const lines: string[] = [];
    let at = 0;
    for (; at + step <= bytes.length; at += step) {
      const unit = charset === 'utf-16be' ? bytes.readUInt16BE(at) : bytes.readUIntLE(at, step);
      if (unit === CR || unit === LF) {
        if (unit === CR ? line.length > 0 : previous !== CR) lines.push(...decodeLine(line, charset));
        else if (unit === CR && previous === LF) lines.push('');
        line = [];
      } else if (line.length < LONGEST_LINE_BYTES) {
        line.push(...bytes.subarray(at, at + step));
      }
      previous = unit;
    }
    rest = bytes.subarray(at);
    yield lines;
  }
  if (line.length + rest.length > 0) yield decodeLine([...line, ...rest], charset);
}

/** Line ends can only be found once the width of a unit is known. The rest is `decodeText`'s job. */
function utf16Of([first, second]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : undefined;
}

function decodeLine(bytes: number[], charset: string | undefined): string[] {
  // A line that was cut short may end inside a character.
  const shortest = bytes.length < LONGEST_LINE_BYTES ? bytes.length : bytes.length - 3;
  for (let length = bytes.length; ; length--) {
    try {
      return [decodeText(Uint8Array.from(bytes.slice(0, length)), charset)];
    } catch (error) {
      if (length > shortest) continue;
      say(`A line was skipped: ${(error as Error).message}`);
      return [];
    }
  }
}
