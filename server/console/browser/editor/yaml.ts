import type { Glyph } from '../../../client/index.js';
import { USUAL, type Design } from './design.js';

/** Their values are words of the daemon's own, which need no quotes. */
const WORDS = ['type', 'align', 'overflow', 'direction'];
const FIRST = ['type', 'row', 'col', 'width', 'height'];

/** JSON is YAML too, and its strings have none of the traps of YAML's other styles. */
function scalar(field: string, value: unknown): string {
  if (Array.isArray(value)) return `[${value.join(', ')}]`;
  if (WORDS.includes(field)) return String(value);
  // JSON leaves these unescaped, though YAML forbids some and an editor may take others for a line's end.
  return JSON.stringify(value).replace(
    /[\p{Cc}\p{Zl}\p{Zp}]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function pairs(fields: object): string[] {
  const place = (field: string): number => (FIRST.includes(field) ? FIRST.indexOf(field) : FIRST.length);
  return Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => place(a) - place(b))
    .map(([field, value]) => `${field}: ${scalar(field, value)}`);
}

function key(name: string): string {
  return /^(?!(true|false|null)$)[a-z][\w-]*$/i.test(name) ? name : JSON.stringify(name);
}

/**
 * The screen as it stands under a display in a config file. The glyphs that it uses come along, since the config is
 * checked without those that were saved over the API.
 */
export function yamlOf(
  display: string,
  { name, widgets, ...fields }: Design,
  glyphs: readonly Glyph[],
): string {
  const texts = widgets.flatMap((widget) =>
    Object.values(widget).filter((value) => typeof value === 'string'),
  );
  const used = glyphs.filter(
    ({ name, char }) =>
      widgets.some((widget) => widget.type === 'icon' && widget.name === name) ||
      (char !== undefined && texts.some((text) => text.includes(char))),
  );
  // `main` belongs to clients.
  const isAllowed = name !== 'main' && /^\w[\w.-]{0,63}$/.test(name);
  const lines = [
    `# Under the display ${display} in the config file.`,
    ...(used.length > 0 ? ['glyphs:'] : []),
    ...used.map(({ name, rows, char }) => `  ${key(name)}: { ${pairs({ rows, char }).join(', ')} }`),
    'screens:',
    `  ${key(isAllowed ? name : USUAL.name)}:`,
    ...pairs(fields).map((pair) => `    ${pair}`),
    widgets.length > 0 ? '    widgets:' : '    widgets: []',
    ...widgets.map((widget) => `      - { ${pairs(widget).join(', ')} }`),
  ];
  return lines.map((line) => `    ${line}\n`).join('');
}
