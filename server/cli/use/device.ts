import { hex } from '../../../drivers/bytes.js';
import type { Device } from '../../client/index.js';
import { branchesOf, choicesOf, type SchemaNode } from '../../validation/schema-node.js';
import { target } from '../connect.js';
import { Failure } from '../failure.js';
import type { DisplayOptions } from '../options.js';
import { print, table } from '../output.js';

export interface DeviceOptions extends DisplayOptions {
  confirm?: boolean;
}

export async function device(
  name: string | undefined,
  pairs: string[],
  options: DeviceOptions,
): Promise<void> {
  const { client, display } = await target(options);
  const board = await client.call('getDevice', { display });
  if (name === undefined) {
    print(options, board, ...describe(board));
    return;
  }
  const schema: SchemaNode | undefined = board.commands.find((command) => command.name === name)?.schema;
  const args = Object.fromEntries(pairs.map((pair) => readPair(pair, schema)));
  const result = await client.call('command', { confirm: options.confirm, ...args, display, command: name });
  const rows = Object.entries(result).map(([field, value]) => [
    field,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
  print(options, result, ...table(rows));
}

function describe({ title, bus, address, warnings, commands }: Device): string[] {
  const lines = commands.flatMap(({ name, description, destructive, schema }) => {
    const { properties = {}, required = [] }: SchemaNode = schema;
    const args = Object.entries(properties)
      .filter(([field]) => field !== 'confirm')
      .map(([field, node]) => (required.includes(field) ? usage(field, node) : `[${usage(field, node)}]`));
    return [`  ${[name, ...args, ...(destructive ? ['--confirm'] : [])].join(' ')}`, `      ${description}`];
  });
  return [
    `${title} on ${bus}${address === undefined ? '' : ` at ${hex(address)}`}`,
    ...warnings,
    '',
    ...lines,
  ];
}

function usage(field: string, schema: SchemaNode): string {
  const forms: Record<string, string> = { array: 'N,N,...', boolean: 'true|false', string: 'TEXT' };
  const choices = choicesOf(schema);
  return `${field}=${choices.length > 0 ? choices.join('|') : (forms[String(schema.type)] ?? 'N')}`;
}

function readPair(pair: string, command: SchemaNode | undefined): [string, unknown] {
  const [, field, text = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
  if (field === undefined) {
    throw new Failure(
      'usage',
      `Write ${JSON.stringify(pair)} as name=value. \`lcdhub device\` lists the names.`,
    );
  }
  return [field, typed(text, command?.properties?.[field] ?? {})];
}

/** What fits no type stays text, which the daemon then refuses by name. */
function typed(text: string, schema: SchemaNode): unknown {
  const types = branchesOf(schema).map(({ type }) => type);
  if (types.includes('string')) return text;
  if (types.includes('array')) {
    return text
      .split(/[\s,[\]]+/)
      .filter(Boolean)
      .map((item) => typed(item, [schema.items].flat()[0] ?? {}));
  }
  if (/^(true|false)$/.test(text)) return text === 'true';
  return text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text);
}
