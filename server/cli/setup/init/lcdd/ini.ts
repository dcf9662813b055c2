/** One `name=value` line. */
export interface Entry {
  section: string;
  name: string;
  value: string;
  line: number;
}

const HEADING = /^\[([^\]]*)\]/;
/** A value mixes quoted and bare parts, as in a shell. An unquoted blank or comment sign ends it. */
const SETTING = /^([^\s=[]+)\s*=\s*((?:"(?:\\.|[^"\\])*"|[^\s"#;])*)\s*(.*)$/;
const QUOTED = /"((?:\\.|[^"\\])*)"/g;
const ESCAPES = new Map(Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }));

const isComment = (text: string): boolean => /^([#;]|$)/.test(text);

function unquote(value: string): string {
  return value.replace(QUOTED, (_, inside: string) =>
    inside.replace(/\\(.)/g, (_escape, char: string) => ESCAPES.get(char) ?? char),
  );
}

/** Reads the format of lcdproc-config(5), which no INI library has: a name may repeat, and quotes join. */
export function parseIni(text: string): { entries: Entry[]; unreadable: Entry[] } {
  const entries: Entry[] = [];
  const unreadable: Entry[] = [];
  let section = '';
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const [content, line] = [raw.trim(), index + 1];
    if (isComment(content)) continue;
    const heading = HEADING.exec(content)?.[1];
    const [, name, value = '', rest = ''] = SETTING.exec(content) ?? [];
    if (heading !== undefined) section = heading.trim();
    else if (name !== undefined && !rest.startsWith('"'))
      entries.push({ section, name, value: unquote(value), line });
    else unreadable.push({ section, name: name ?? '', value: content, line });
  }
  return { entries, unreadable };
}
