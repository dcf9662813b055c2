import { ROUTES } from '../../client/api.js';
import type { OperationName } from '../../client/index.js';

function quoted(text: string): string {
  return /^[\w/:.%-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The same call for a POSIX shell. The token is named, never shown. */
export function curlLine(url: string, name: OperationName, input: object, hasToken: boolean): string {
  const [method, template, bodyField] = ROUTES[name];
  const { display, ...fields } = input as Record<string, unknown>;
  const inPath = { ...fields, id: display } as Record<string, string>;
  const path = template.replace(/\{(\w+)\}/g, (_, field: string) =>
    encodeURIComponent(inPath[field] || field.toUpperCase()),
  );
  const rest = Object.entries(fields).filter(
    ([field, value]) => value !== undefined && !template.includes(`{${field}}`),
  );
  const isInQuery = ([field]: [string, unknown]): boolean =>
    bodyField ? field !== bodyField : field === 'wait';
  const query = new URLSearchParams(rest.filter(isInQuery).map(([field, value]) => [field, String(value)]));
  const inBody = Object.fromEntries(rest.filter((entry) => !isInQuery(entry)));
  const body = JSON.stringify(bodyField ? inBody[bodyField] : inBody);
  return [
    `curl -X ${method} ${quoted([url + path, query.toString()].filter(Boolean).join('?'))}`,
    ...(hasToken ? ['-H "Authorization: Bearer $LCDHUB_TOKEN"'] : []),
    ...(body === '{}' && !bodyField ? [] : [`-d ${quoted(body)}`]),
  ].join(' ');
}
