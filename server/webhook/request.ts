import type { RawRequest } from '../api/raw-request.js';
import { charsetOf, decodeText } from '../text/decode.js';
import { isRecord } from '../validation/schema-node.js';
import { parseValue } from '../values/parse.js';

/** ntfy takes each of these as a header, with or without `X-`, or in the query. */
const NTFY_NAMES = {
  title: ['title', 'ti', 't'],
  message: ['message', 'm'],
  priority: ['priority', 'prio', 'p'],
};
/** Slack, Discord and Uptime Kuma can send their JSON as one field of a form. */
const JSON_FIELDS = ['payload', 'payload_json', 'data'];

/** Node reads a header as Latin-1. Senders put UTF-8 there, raw or as RFC 2047 has it. */
function headerText(value: string): string {
  const bytes = value.replace(/=\?utf-8\?([bq])\?([^?]*)\?=\s*/gi, (_, kind: string, data: string) =>
    kind.toLowerCase() === 'b'
      ? Buffer.from(data, 'base64').toString('latin1')
      : data
          .replaceAll('_', ' ')
          .replace(/=([\da-f]{2})/gi, (_all, code: string) => String.fromCharCode(parseInt(code, 16))),
  );
  return decodeText(Buffer.from(bytes, 'latin1'));
}

function ntfyFields({ headers, query }: RawRequest): Record<string, unknown> {
  const found = Object.entries(NTFY_NAMES).flatMap(([field, names]) => {
    const header = names.flatMap((name) => headers[`x-${name}`] ?? headers[name] ?? [])[0];
    const value = header === undefined ? names.map((name) => query[name]).find(Boolean) : headerText(header);
    return value === undefined ? [] : [[field, value] as const];
  });
  return Object.fromEntries(found);
}

/** The text fields of a multipart form. Files are left out. */
function multipartFields(bytes: Uint8Array, type: string): Record<string, string> {
  const boundary = /boundary="?([^";]+)/i.exec(type)?.[1] ?? '';
  const parts = Buffer.from(bytes).toString('latin1').split(`--${boundary}`, 32);
  const fields = parts.flatMap((part) => {
    const end = part.indexOf('\r\n\r\n');
    const head = part.slice(0, end);
    const name = end < 0 || head.includes('filename') ? undefined : /\bname="([^"]*)"/.exec(head)?.[1];
    return name === undefined
      ? []
      : [[name, decodeText(Buffer.from(part.slice(end + 4, -2), 'latin1'))] as const];
  });
  return Object.fromEntries(fields);
}

function fromForm(fields: Record<string, string>): unknown {
  const json = JSON_FIELDS.map((name) => fields[name]).find(Boolean);
  return json === undefined ? fields : parseValue(json);
}

/** What a sender has sent, as the JSON that it stands for. Bare text is ntfy's, with the fields in its headers. */
export function readPayload(request: RawRequest): unknown {
  const { bytes, type, warn } = request;
  if (type.toLowerCase().startsWith('multipart/')) return fromForm(multipartFields(bytes, type));
  const text = decodeText(bytes, charsetOf(type), warn);
  // curl calls every body a form, so only one that starts with a known field is read as one.
  if (
    type.includes('form') &&
    /^(payload|payload_json|data|title|message|body|content|priority|version|type)=/.test(text)
  )
    return fromForm(Object.fromEntries(new URLSearchParams(text)));
  const parsed = parseValue(text);
  if (isRecord(parsed) || Array.isArray(parsed)) return parsed;
  if (type.includes('json') && /^\s*[{[]/.test(text)) return null;
  return { topic: '', ...ntfyFields(request), ...(text.trim() !== '' && { message: text }) };
}
