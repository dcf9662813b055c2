import { Type, type TString, type TUnsafe } from '@sinclair/typebox';
import { hex } from '../../drivers/bytes.js';
import type { Setting } from '../setting.js';

const BYTE = '^(0[xX]0*[0-9a-fA-F]{1,2}|0*(1?\\d?\\d|2[0-4]\\d|25[0-5]))$';
/** Linux's key codes go beyond a byte. */
export const WIDE_CODE = '^(0[xX][0-9a-fA-F]{1,4}|\\d{1,5})$';

/** A section whose names are codes, in decimal or hex. */
export function codeTable(entry: TString, description: string, code = BYTE): TUnsafe<Record<string, string>> {
  return Type.Unsafe<Record<string, string>>({
    type: 'object',
    description,
    patternProperties: { [code]: entry },
    additionalProperties: false,
  });
}

/** `16` and `0x10` are two names to YAML, but one code. */
export function byCode(table: Record<string, string>, setting: Setting): Map<number, string> {
  const entries = new Map<number, string>();
  for (const [key, value] of Object.entries(table)) {
    const code = Number(key);
    if (entries.has(code)) setting.child(key).fail(`the code ${hex(code)} is listed twice. Remove one.`);
    entries.set(code, value);
  }
  return entries;
}
