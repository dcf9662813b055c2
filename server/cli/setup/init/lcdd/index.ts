import { readText } from '../../../../../config/files.js';
import { ConfigError } from '../../../../../config/load.js';
import { Setting, type Finding } from '../../../../../config/setting.js';
import { convert, type Imported } from './convert.js';

export { leftLines } from './report.js';

export function importLcdd(file: string, given: Parameters<typeof convert>[1]): Imported {
  const findings: Finding[] = [];
  const text = readText(file, new Setting(file, { variable: '--from' }, findings));
  if (text === undefined) throw new ConfigError(findings);
  const imported = convert(text, given);
  return { ...imported, notes: [...findings.map(({ message }) => message), ...imported.notes] };
}
