import type { KeyReply } from '../../families/bv4618/interface.js';
import { scanCode } from '../../families/bv4618/keys.js';

export interface Query {
  serial: string;
  reply: RegExp;
}

export interface Answer {
  /** Undefined if none came, or a wrong one. */
  reply?: string;
  /** The port took the whole query. */
  written: boolean;
}

/** A related board's ID will do, since no other reply has so many digits. */
export const ID_QUERY: Query = { serial: '\x1b[?31d', reply: /^\d{4,5}$/ };
export const FIRMWARE: Query = { serial: '\x1b[?31f', reply: /^\d+(\.\d+)?$/ };
export const KEY_COUNT: Query = { serial: '\x1b[n', reply: /^(\d|1[0-6])$/ };
/** The datasheet has two hex digits, and ByVac's user guide three decimal ones. */
export const KEY: Query = { serial: '\x1b[k', reply: /^(0|\d{3}|[\da-f]{2})$/i };

export function keyOf(reply: string): KeyReply {
  const byte = parseInt(reply, reply.length === 2 ? 16 : 10);
  return byte === 0 ? 'empty' : (scanCode(byte) ?? 'lost');
}
