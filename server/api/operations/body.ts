import { charsetOf, DecodeError, decodeText, type Warn } from '../../text/decode.js';
import { branchesOf, isRecord, type SchemaNode } from '../../validation/schema-node.js';
import { Problem } from '../problem.js';
import type { RawRequest } from '../raw-request.js';
import { misreadWarnings } from './misread.js';
import type { Operation } from './operation.js';

type Fields = Record<string, unknown>;

const FORM = 'application/x-www-form-urlencoded';

/**
 * The fields that a body stands for. Only JSON and `text/plain` are taken at their word: curl calls
 * everything a form, and other clients say nothing or `application/octet-stream`.
 */
export function readBody(operation: Operation, request: RawRequest): Fields {
  try {
    return operation.readBody ? operation.readBody(request) : readFields(operation, request);
  } catch (error) {
    throw error instanceof DecodeError
      ? new Problem('invalid-body', `The body cannot be read: ${error.message}`)
      : error;
  }
}

function readFields(operation: Operation, request: RawRequest): Fields {
  const { type, text } = bodyText(request);
  if (request.bytes.length === 0) return operation.bareText && !('text' in request.query) ? { text } : {};
  if (type.endsWith('json')) return fromJson(operation, text);
  const isForm = type === FORM && (operation.bareText ? text.startsWith('text=') : /^\w+=/.test(text));
  if (!isForm && !operation.bareText) return fromJson(operation, text);
  const json = type === 'text/plain' ? undefined : jsonObject(text);
  if (json) return json;
  const fields = isForm ? fromForm(operation, text, request) : { text };
  for (const warning of misreadWarnings(text, { isForm, saysForm: type === FORM })) request.warn(warning);
  return fields;
}

/** The body as text, and its media type without parameters. */
export function bodyText({ bytes, type: header, warn }: RawRequest): { type: string; text: string } {
  const type = header.replace(/;.*/, '').trim().toLowerCase();
  if (type.startsWith('multipart/')) {
    throw new Problem('unsupported-media-type', 'Send JSON or plain text. With curl, use -d rather than -F.');
  }
  return { type, text: bytes.length === 0 ? '' : decodeText(bytes, charsetOf(header), warn) };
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

/** Python and PowerShell write True and False. */
export function asBoolean(text: string): boolean | undefined {
  return /^true$/i.test(text) ? true : /^false$/i.test(text) ? false : undefined;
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
  if (operation.bareText && ['string', 'number'].includes(typeof value)) return { text: value };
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
export function unescaped(part: string, charset: string | undefined, warn: Warn): string {
  return part.replaceAll('+', ' ').replace(/(%[0-9a-f]{2})+/gi, (run) => {
    const bytes = Buffer.from(run.replaceAll('%', ''), 'hex');
    return bytes.every((byte) => byte < 0x80) ? bytes.toString('latin1') : decodeText(bytes, charset, warn);
  });
}

function fromForm(operation: Operation, text: string, { type, warn }: RawRequest): Fields {
  // An ampersand that starts no field, as in `text=Fish & chips`, belongs to the value.
  const pairs = text.split(/&(?=\w+=)/).map((pair) => {
    const at = pair.indexOf('=');
    return [pair.slice(0, at), unescaped(pair.slice(at + 1), charsetOf(type), warn)] as const;
  });
  return typed(operation, Object.fromEntries(pairs));
}
