import { isUtf8 } from 'node:buffer';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { jsonParts } from '../util/json-parts.js';
import { isRecord } from '../validation/schema-node.js';
import { pathText, type Path } from '../validation/validate.js';

const VERSION = 1;

export type Entries<Entry> = Map<string, Entry>;

/** Gives the sound parts of one display's entry, and calls `damaged` with the path of each other part. */
export type EntryReader<Entry> = (entry: unknown, damaged: (path: Path) => void) => Entry | undefined;

/** A full state is megabytes, so clients get turns while it is written out. */
export async function formatState(entries: Entries<unknown>): Promise<Buffer> {
  const parts: Buffer[] = [];
  for (const part of jsonParts({ version: VERSION, displays: Object.fromEntries(entries) })) {
    if (parts.push(Buffer.from(part)) > 1) await nextTurn();
  }
  return Buffer.concat([...parts, Buffer.from('\n')]);
}

/** The entry of each display and the places that were damaged, or why the file cannot be used at all. */
export function parseState<Entry>(
  bytes: Uint8Array,
  readEntry: EntryReader<Entry>,
): { entries: Entries<Entry>; damage: string[] } | string {
  let state: unknown;
  try {
    state = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return 'is corrupt (not JSON)';
  }
  const { version, displays } = isRecord(state) ? state : {};
  if (typeof version === 'number' && version > VERSION) return `is from a newer lcdhub (version ${version})`;
  if (version !== VERSION || !isRecord(displays)) return 'is corrupt (no version, or no displays)';

  const entries: Entries<Entry> = new Map();
  const damage = isUtf8(bytes) ? [] : ['text that is not UTF-8'];
  for (const [id, given] of Object.entries(displays)) {
    const entry = readEntry(given, (path) => damage.push(pathText(['displays', id, ...path])));
    if (entry !== undefined) entries.set(id, entry);
  }
  return { entries, damage };
}
