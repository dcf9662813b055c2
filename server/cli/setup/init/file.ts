import { statusScreen } from '../../../../config/display/status-screen.js';
import type { Board } from '../../../../drivers/board.js';
import { hex } from '../../../../drivers/bytes.js';
import type { SchemaNode } from '../../../validation/schema-node.js';

export interface Plan {
  id: string;
  board: Board;
  bus: string;
  address: number | undefined;
  size: string;
  /** Where a scan found what may be a matrix keypad. */
  keypadAddress?: number | undefined;
  /** Those of the board's own settings that are known. */
  options: Record<string, string | undefined>;
}

/** Quoted unless YAML is sure to read it as it stands. */
const scalar = (text: string): string => (/^[\w/][\w/.-]*$/.test(text) ? text : JSON.stringify(text));

/** A setting's value on one line. A section, such as `pins`, is in braces. */
function inline(value: unknown): string {
  if (typeof value === 'string') return value.startsWith('{') ? value : scalar(value);
  return JSON.stringify(value)
    .replace(/"(\w+)":/g, ' $1: ')
    .replace(/}/g, ' }');
}

function keypadHints({ board, keypadAddress = 0x20 }: Plan): string[] {
  if (board.keyMap) return [];
  const bus = board.bus === 'i2c' ? '' : ' bus: /dev/i2c-1,';
  return [
    '# For keys, take one of these. docs/keypads.md has the wiring.',
    `# keypad: { driver: matrix,${bus} address: ${hex(keypadAddress)}, size: 4x4 }`,
    '# keypad: { driver: gpio, encoder: { a: 5, b: 6 }, buttons: { Select: 17 } }',
    '# keypad: { driver: evdev, device: /dev/input/by-id/ONE-THAT-SCAN-LISTS }',
  ];
}

/** The config for one display, with what else its owner may want as comments. */
export function configText(plan: Plan): string {
  const { id, board, bus, address, size, options } = plan;
  const withDefaults = Object.entries<SchemaNode>(board.options.properties).filter(
    ([, schema]) => 'default' in schema,
  );
  const own = withDefaults.flatMap(([name, schema]) => [
    `# ${schema.description ?? name}`,
    options[name] === undefined
      ? `# ${name}: ${inline(schema.default)}`
      : `${name}: ${inline(options[name])}`,
  ]);
  const keys = Object.values(board.keyMap ?? {});
  // Select and Back need no setting, and not every model with those has a Left.
  const promptKeys =
    keys.includes('Select') && !keys.includes('Back')
      ? ['keypad: { accept: Select, cancel: Left } # the keys that answer prompts']
      : [];
  const status = statusScreen(Number(/\d+$/.exec(size)?.[0]));
  const display = [
    `driver: ${board.name} # ${board.title}`,
    `bus: ${scalar(bus)}`,
    ...(address === undefined ? [] : [`address: ${hex(address)} # \`lcdhub scan\` lists those that answer`]),
    `size: ${scalar(size)} # columns by rows`,
    // Where the board's settings choose the ROM, this line would overrule them.
    ...(board.variant
      ? []
      : [`rom: ${board.rom} # the character set; \`lcdhub test-pattern\` checks it, and the size`]),
    ...promptKeys,
    ...own,
    ...keypadHints(plan),
    '# Shown while there is nothing else.',
    'idle:',
    `  overflow: ${status.overflow}`,
    '  template: |',
    ...status.template.split('\n').map((line) => `    ${line}`),
  ];
  return `# After a change, run \`lcdhub check\`. docs/reference/configuration.md describes every setting.
version: 1

displays:
  ${scalar(id)}: # its name in URLs, and for --display
${display.map((line) => `    ${line}`).join('\n')}

# Only this machine can reach the daemon. To open it to the network, make a token with \`lcdhub token\` and add:
# server:
#   host: 0.0.0.0
# auth:
#   tokens:
#     - { name: me, token: PASTE-IT-HERE, scopes: [read, write, keys, admin] }
`;
}
