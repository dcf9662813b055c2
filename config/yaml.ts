import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { isRecord } from '../server/validation/schema-node.js';
import type { Path } from '../server/validation/validate.js';

interface Mistake {
  line: number;
  message: string;
}

interface Parsed {
  value: unknown;
  /** The line of the setting, or of the nearest one around it. */
  lineOf: (path: Path) => number;
  mistakes: Mistake[];
}

const QUOTE = 'Put the value in quotes';
const SYNTAX =
  'this is not valid YAML or JSON. Check the indentation, quotes and brackets here and just above, ' +
  'and quote any value that holds ": " or starts with a symbol.';
const ALIAS = `a value that starts with * is a YAML alias, and no anchor has this name. ${QUOTE}, such as "*".`;

/** The parser's own messages can quote the file, and so a token. */
const MESSAGES: Partial<Record<Yaml.ErrorCode, string>> = {
  TAB_AS_INDENT: 'this line is indented with a tab, which YAML forbids. Indent with spaces.',
  DUPLICATE_KEY: 'this name is already set above, in the same section. Remove or rename one of the two.',
  MULTIPLE_DOCS: 'a second YAML document starts here. Remove this `---` line.',
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts an escape. Use single quotes.',
  TAG_RESOLVE_FAILED: `a value that starts with ! is a YAML tag, and none is supported. ${QUOTE}.`,
  BAD_ALIAS: ALIAS,
};

/** Characters that get pasted from a web page or a chat. The parser's own messages about them are misleading. */
const PASTED: [RegExp, string][] = [
  [
    /^ *(\w+:)?[\u00a0\u2007\u202f\u3000]/m,
    'this line has no-break or wide spaces. Retype them as plain ones.',
  ],
  [/^```/m, 'this line is a Markdown fence. Remove it and its twin.'],
  [/^[ \t]*(\/\/|\/\*) /m, 'this kind of comment is not YAML or JSON. Remove it, or start it with #.'],
];

const LCDD =
  "this is LCDd's config, which lcdhub does not read. Run `lcdhub init --from` with its path, to write an " +
  'lcdhub.yaml that matches it.';

/** A section of LCDd.conf, and a setting in its style. */
function isLcddConf(text: string): boolean {
  return (
    /^[ \t]*\[ *(server|menu|hd44780|MtxOrb|CFontzPacket) *\]/im.test(text) && /^[ \t]*\w+ *=/m.test(text)
  );
}

/** Numbers stay text until a schema asks for a number, so `size: 0x2` and `token: 007...` keep their spelling. */
export function parseYaml(given: string): Parsed {
  const yaml = createRequire(import.meta.url)('yaml') as typeof Yaml;
  const text = given.replace(/\r\n?/g, '\n');
  const lineCounter = new yaml.LineCounter();
  const document = yaml.parseDocument(text, {
    schema: 'failsafe',
    customTags: ['null', 'bool'],
    resolveKnownTags: false,
    merge: true,
    stringKeys: true,
    prettyErrors: false,
    logLevel: 'error',
    lineCounter,
  });
  const lineAt = (offset: number): number => Math.max(lineCounter.linePos(offset).line, 1);
  const mistakes: Mistake[] = [];
  const report = (offset: number, message: string): void => {
    const line = lineAt(offset);
    if (!mistakes.some((mistake) => mistake.line === line)) mistakes.push({ line, message });
  };

  for (const [pattern, message] of PASTED) {
    const match = pattern.exec(text);
    if (match) report(match.index, message);
  }
  const tags = document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED');
  for (const { code, pos } of mistakes.length > 0 ? [] : [...document.errors, ...tags]) {
    report(pos[0], MESSAGES[code] ?? SYNTAX);
    // After a real syntax error, the parser's further complaints are echoes of it.
    if (!MESSAGES[code] || code === 'TAB_AS_INDENT') break;
  }

  let value: unknown;
  try {
    if (mistakes.length === 0) findTraps(yaml, document, text, report);
    if (mistakes.length === 0) value = document.toJS();
  } catch {
    report(0, 'the YAML aliases, merges or nesting go too far to expand. Write the settings out plainly.');
  }
  if (!isRecord(value) && isLcddConf(text)) mistakes.splice(0, Infinity, { line: 1, message: LCDD });
  return { value, mistakes, lineOf: (path) => lineAt(offsetOf(yaml, document, path)) };
}

/** Valid YAML that does not mean what its author thinks. */
function findTraps(
  yaml: typeof Yaml,
  document: Yaml.Document,
  text: string,
  report: (offset: number, message: string) => void,
): void {
  yaml.visit(document, {
    Alias(_key, alias) {
      if (!alias.resolve(document)) report(alias.range?.[0] ?? 0, ALIAS);
    },
    Pair(_key, { key, value }) {
      if (!yaml.isScalar(key) || !key.range) return;
      const [start, end] = key.range;
      if (key.type === 'PLAIN' && String(key.value).includes(':')) {
        report(start, 'a colon needs a space after it in YAML. Add one.');
      }
      const empty = yaml.isScalar(value) && value.value === null;
      if (empty && /^: +#([\da-f]{6})?( *\n| *$| +#)/i.test(text.slice(end))) {
        report(start, `# starts a comment, so this setting is empty. ${QUOTE}, such as "#".`);
      }
    },
  });
}

function offsetOf(yaml: typeof Yaml, document: Yaml.Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const step of path) {
    if (yaml.isAlias(node)) node = node.resolve(document);
    const pair = yaml.isMap(node)
      ? node.items.find(({ key }) => yaml.isScalar(key) && key.value === step)
      : undefined;
    node = yaml.isSeq(node) ? node.get(step, true) : pair?.value;
    const marker = pair?.key ?? node;
    if (yaml.isNode(marker)) offset = marker.range?.[0] ?? offset;
  }
  return offset;
}
