import { ROUTES } from '../../client/api.js';
import type { OperationName } from '../../client/index.js';

function quoted(text: string): string {
  return /^[\w/:.%-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The same call for a POSIX shell. The token is named, never shown. */
export function curlLine(url: string, name: OperationName, input: object, hasToken: boolean): string {
  const [method, template] = ROUTES[name];
  const { display, ...fields } = input as Record<string, unknown>;
  const inPath = { ...fields, id: display } as Record<string, string>;
  const path = template.replace(/\{(\w+)\}/g, (_, field: string) =>
    encodeURIComponent(inPath[field] || field.toUpperCase()),
  );
  const inBody = Object.entries(fields).filter(([field]) => !template.includes(`{${field}}`));
  const body = JSON.stringify(Object.fromEntries(inBody));
  return [
    `curl -X ${method} ${quoted(url + path)}`,
    ...(hasToken ? ['-H "Authorization: Bearer $LCDHUB_TOKEN"'] : []),
    ...(body === '{}' ? [] : [`-d ${quoted(body)}`]),
  ].join(' ');
}
