import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { LIMITS } from '../../api/limits.js';
import { DecodeError, decodeText, type Warn } from '../../text/decode.js';
import { Failure } from '../failure.js';
import { say } from '../output.js';

const COMMAND_LINE = '/proc/self/cmdline';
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
  return decodeInput(bytes);
}

function decodeInput(bytes: Buffer): string {
  try {
    return decodeText(bytes, undefined, say);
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
  const said = new Set<string>();
  const warn = (warning: string): void => {
    if (!said.has(warning)) say(warning);
    said.add(warning);
  };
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
        if (unit === CR ? line.length > 0 : previous !== CR) lines.push(...decodeLine(line, charset, warn));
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
  if (line.length + rest.length > 0) yield decodeLine([...line, ...rest], charset, warn);
}

/** Line ends can only be found once the width of a unit is known. The rest is `decodeText`'s job. */
function utf16Of([first, second]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : undefined;
}

function decodeLine(bytes: number[], charset: string | undefined, warn: Warn): string[] {
  try {
    // A line that was cut short here may end inside a character, which is no news to anyone.
    return [
      decodeText(Uint8Array.from(bytes), charset, bytes.length < LONGEST_LINE_BYTES ? warn : undefined),
    ];
  } catch (error) {
    say(`A line was skipped: ${(error as Error).message}`);
    return [];
  }
}

/** Node has already replaced what is not UTF-8 in an argument, but Linux still has the bytes. */
export function readArgument(word: string): string {
  if (!word.includes('\ufffd')) return word;
  const raw = existsSync(COMMAND_LINE) ? readFileSync(COMMAND_LINE, 'latin1').split('\0') : [];
  const bytes = raw
    .map((argument) => Buffer.from(argument, 'latin1'))
    .find((argument) => argument.toString() === word && !isUtf8(argument));
  if (bytes) return decodeInput(bytes);
  say('An argument is not whole UTF-8, and what could not be read was left out. Encode the text as UTF-8.');
  return word.replaceAll('\ufffd', '');
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\\': '\\' };

/** As `echo -e` reads them. */
export function readEscapes(text: string): string {
  return text.replace(
    /(?:\\x[\da-fA-F]{2})+|\\u([\da-fA-F]{4})|\\U(000[\da-fA-F]{5})|\\([nrt\\])/g,
    (all, short?: string, long?: string, letter?: string) => {
      const code = short ?? long;
      if (code) return String.fromCodePoint(Number.parseInt(code, 16));
      return ESCAPES[letter ?? ''] ?? decodeInput(Buffer.from(all.replaceAll('\\x', ''), 'hex'));
    },
  );
}
