import { basename } from 'node:path';
import { Type } from '@sinclair/typebox';
import { roms, type Rom } from '../../drivers/roms.js';
import { fields, oneOf } from '../../drivers/schema.js';
import { listOf } from '../../server/validation/wording.js';
import { readDocument } from '../files.js';
import type { Setting } from '../setting.js';
import { byCode, codeTable } from './code-table.js';

/** The codes below it show the custom glyphs. */
const FIRST_CODE = 0x10;
const NAMES = Object.keys(roms) as (keyof typeof roms)[];

const fileSchema = fields({
  extends: Type.Optional(oneOf(NAMES)),
  chars: codeTable(Type.String(), 'Give each character by its code, from 0x10 to 0xFF, such as 0xA0: "Б".'),
});

/** A built-in ROM by its name, or the table in a file. */
export function readRom(name: string, setting: Setting): Rom | undefined {
  const builtIn = NAMES.find((candidate) => candidate === name.toLowerCase());
  if (builtIn) return roms[builtIn];
  if (!/[./]/.test(name)) {
    setting.fail(`is not a built-in ROM. Use ${listOf(NAMES, 'or')}, or a path such as ./my-rom.yaml.`);
    return undefined;
  }
  const path = setting.resolvePath(name);
  const file = readDocument(path, setting);
  const table = file?.fields(fileSchema);
  if (!file || !table) return undefined;

  const chars = new Map(table.extends ? roms[table.extends].chars : [[0x20, ' ']]);
  for (const [key, char] of Object.entries(table.chars)) {
    const entry = file.at(['chars', key]);
    if (Number(key) < FIRST_CODE) entry.fail('codes below 0x10 show custom glyphs. Remove this line.');
    if (!/^(\P{C}\p{M}*)?$/u.test(char)) entry.fail('must be one character, or "" to leave the code unused.');
  }
  for (const [code, char] of byCode(table.chars, file.child('chars'))) {
    if (char === '') chars.delete(code);
    else chars.set(code, char.normalize());
  }
  return { name: basename(path), chars };
}
