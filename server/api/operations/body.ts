import { DecodeError, decodeText } from '../../text/decode.js';
import { branchesOf, isRecord, type SchemaNode } from '../../validation/schema-node.js';
import { Problem } from '../problem.js';
import type { Operation } from './operation.js';

type Fields = Record<string, unknown>;

const FORM = 'application/x-www-form-urlencoded';

/**
 * The fields that a body stands for. Only JSON and `text/plain` are taken at their word: curl calls
 * everything a form, and other clients say nothing or `application/octet-stream`.
 */
export function readBody(operation: Operation, bytes: Uint8Array | undefined, contentType = ''): Fields {
  const { type, charset } = parseContentType(contentType);
  if (type.startsWith('multipart/')) {
    throw new Problem('unsupported-media-type', 'Send JSON or plain text. With curl, use -d rather than -F.');
  }
  if (!bytes || bytes.length === 0) return {};
  const text = decode(bytes, charset);

  if (type.endsWith('json')) return fromJson(operation, text);
  if (!operation.bareText) {
    return type === FORM && /^\w+=/.test(text)
      ? fromForm(operation, text, charset)
      : fromJson(operation, text);
  }
  if (type === 'text/plain') return { text };
  return (
    jsonObject(text) ??
    (type === FORM && text.startsWith('text=') ? fromForm(operation, text, charset) : { text })
  );
}

/** A warning for a bare body that was shown as it is, but looks as if it was meant otherwise. */
export function misreadWarning(text: unknown, contentType = ''): string | undefined {
  if (typeof text !== 'string') return undefined;
  if (/^\s*\{\s*["']?(text|lines)["']?\s*:/.test(text) && !contentType.includes('json')) {
    return 'The body looks like JSON, but is shown as it is. For JSON, check its syntax and send it as application/json.';
  }
  if (/^\w+=[^]*&text=/.test(text) && contentType.startsWith(FORM)) {
    return 'The body looks like a form, but is shown as it is. A form must start with text=.';
  }
  return undefined;
}

/** Gives the strings of a path, query or form the types that the operation declares. */
export function typed(operation: Operation, strings: Fields): Fields {
  const entries = Object.entries(strings);
  if (entries.length === 0) return strings;
  const schemas = operation.input.properties as Record<string, SchemaNode | undefined>;
  return Object.fromEntries(entries.map(([name, value]) => [name, asType(schemas[name] ?? {}, value)]));
}

function asType(schema: SchemaNode, value: unknown): unknown {
  const types = branchesOf(schema).map(({ type }) => type);
  if (typeof value !== 'string' || types.includes('string')) return value;
  if (types.includes('array')) return [value];
  return /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : (asBoolean(value) ?? value);
}

function parseContentType(header: string): { type: string; charset?: string | undefined } {
  if (!header.includes(';')) return { type: header.trim().toLowerCase() };
  const [type = '', ...parameters] = header.toLowerCase().split(';');
  return {
    type: type.trim(),
    charset: parameters.map((part) => /^\s*charset=(.+)/.exec(part)?.[1]).find(Boolean),
  };
}

/** Python and PowerShell write True and False. */
export function asBoolean(text: string): boolean | undefined {
  return /^true$/i.test(text) ? true : /^false$/i.test(text) ? false : undefined;
}

function decode(bytes: Uint8Array, charset: string | undefined): string {
  try {
    return decodeText(bytes, charset);
  } catch (error) {
    if (error instanceof DecodeError)
      throw new Problem('invalid-body', `The body cannot be read: ${error.message}`);
    throw error;
  }
}

function fromJson(operation: Operation, text: string): Fields {
  const example = (): string => JSON.stringify(operation.example ?? {});
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const bare = operation.bareText ? ', or send bare text as text/plain' : '';
    const cause = (error as Error).message;
    throw new Problem(
      'invalid-body',
      `The body is not JSON (${cause}). Send an object such as ${example()}${bare}.`,
    );
  }
  if (isRecord(value)) return value;
  if (operation.bareText && typeof value === 'string') return { text: value };
  throw new Problem('invalid-body', `The body must be a JSON object, such as ${example()}.`);
}

function jsonObject(text: string): Fields | undefined {
  if (!/^\s*\{/.test(text)) return undefined;
  try {
    return JSON.parse(text) as Fields;
  } catch {
    return undefined;
  }
}

/** Percent escapes are bytes, which old clients fill with Latin-1. A lone % stays as it is. */
function fromForm(operation: Operation, text: string, charset: string | undefined): Fields {
  const unescape = (part: string): string =>
    part.replaceAll('+', ' ').replace(/(%[0-9a-f]{2})+/gi, (run) => {
      const bytes = Buffer.from(run.replaceAll('%', ''), 'hex');
      return bytes.every((byte) => byte < 0x80) ? bytes.toString('latin1') : decode(bytes, charset);
    });
  // An ampersand that starts no field, as in `text=Fish & chips`, belongs to the value.
  const pairs = text.split(/&(?=\w+=)/).map((pair) => {
    const at = pair.indexOf('=');
    return [pair.slice(0, at), unescape(pair.slice(at + 1))] as const;
  });
  return typed(operation, Object.fromEntries(pairs));
}
