import { CAPS } from './limits.js';

// A line and its tokens hold one byte in each character, so that ids go back exactly as they came.

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const CLOSERS: Record<string, string> = { '"': '"', '{': '}' };
const INT_LIMIT = 2 ** 31 - 1;

/** Undefined for an unclosed quote, a trailing backslash or too many tokens. */
export function tokenise(line: string): string[] | undefined {
  const tokens: string[] = [];
  let chars: string[] = [];
  let closer: string | undefined;
  const finish = (): void => {
    tokens.push(chars.join(''));
    chars = [];
    closer = undefined;
  };
  for (let index = 0; index < line.length; index++) {
    const char = line.charAt(index);
    if (char === '\\') {
      const escaped = line[++index];
      if (escaped === undefined) return undefined;
      chars.push(ESCAPES[escaped] ?? escaped);
    } else if (char === closer) finish();
    else if (closer) chars.push(char);
    else if (char === ' ' || char === '\t') {
      if (chars.length > 0) finish();
    } else if (!(closer = CLOSERS[char])) chars.push(char);
  }
  if (closer) return undefined;
  if (chars.length > 0) finish();
  return tokens.length > CAPS.tokens ? undefined : tokens;
}

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(value, max));
}

/** As C's `atoi`: `12abc` is 12, and junk is 0. */
export function looseInteger(token: string): number {
  return clamp(parseInt(token, 10) || 0, -INT_LIMIT, INT_LIMIT);
}

/** The whole token in decimal, hex or octal. */
export function strictInteger(token: string): number | undefined {
  const [, sign, digits] = /^\s*([-+]?)(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.exec(token) ?? [];
  if (digits === undefined) return undefined;
  const size = Math.min(Number(digits.replace(/^0(?=\d)/, '0o')), INT_LIMIT);
  return sign === '-' ? -size : size;
}
