import type { TSchema } from '@sinclair/typebox';
import { decodeText } from '../../config/decode.js';
import { isRecord } from '../../config/schema-node.js';
import { findProblems, pathText } from '../../config/validate.js';

const VERSION = 1;

export type Entries = Map<string, unknown>;

export function formatState(entries: Entries): string {
  return `${JSON.stringify({ version: VERSION, displays: Object.fromEntries(entries) })}\n`;
}

/** The entry of each display, or why the file cannot be used. */
export function parseState(bytes: Uint8Array, entrySchema: TSchema): Entries | string {
  let state: unknown;
  try {
    state = JSON.parse(decodeText(bytes, 'utf-8'));
  } catch {
    return 'is corrupt (not JSON)';
  }
  const { version, displays } = isRecord(state) ? state : {};
  if (typeof version === 'number' && version > VERSION) return `is from a newer lcdhub (version ${version})`;
  if (version !== VERSION || !isRecord(displays)) return 'is corrupt (no version, or no displays)';
  for (const [id, entry] of Object.entries(displays)) {
    const [problem] = findProblems(entrySchema, entry);
    if (problem) return `is corrupt (at ${pathText(['displays', id, ...problem.path])})`;
  }
  return new Map(Object.entries(displays));
}
