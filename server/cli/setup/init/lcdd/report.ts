import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { printable } from '../../../output.js';
import type { Entry } from './ini.js';

/** A setting that was not carried over. */
export type Left = Entry & { why: string };

const HEADER = "Made from LCDd's config. After a change, run `lcdhub check`.";
/** These are short, and read best on one line. */
const INLINE = ['pins', 'rotation', 'timing'];

/** For people: a line for each reason, with the settings that it applies to. */
export function leftLines(left: readonly Left[]): string[] {
  const reasons = [...new Set(left.map(({ why }) => why))];
  const lines = reasons.map((why) => {
    const settings = left.filter((one) => one.why === why).map(({ name, line }) => `${name} (line ${line})`);
    return `  ${settings.join(', ')}: ${why}`;
  });
  return lines.length > 0 ? ['Not carried over:', ...lines] : [];
}

/** The file's text. What is undefined is left out, and the remarks end it as comments. */
export function yamlOf(settings: object, remarks: readonly string[]): string {
  const yaml = createRequire(import.meta.url)('yaml') as typeof Yaml;
  // The loader's schema, in which a number is text until a setting wants one. So 0x27 needs no quotes.
  const asText = JSON.stringify(settings, (_name, value: unknown) =>
    typeof value === 'number' ? String(value) : value,
  );
  const document = new yaml.Document(JSON.parse(asText), {
    schema: 'failsafe',
    customTags: ['null', 'bool'],
  });
  yaml.visit(document, {
    Pair(_key, { key, value }) {
      // Bare, it would be YAML's merge key.
      if (yaml.isScalar(key) && key.value === '<<') key.type = 'QUOTE_DOUBLE';
      if (yaml.isScalar(key) && yaml.isMap(value) && INLINE.includes(String(key.value))) value.flow = true;
    },
  });
  const comments = remarks.map((remark) => `# ${printable(remark)}\n`).join('');
  return `# ${HEADER}\n${document.toString({ lineWidth: 0 })}${comments && `\n${comments}`}`;
}
