import { randomBytes } from 'node:crypto';
import type { JsonOptions } from '../options.js';
import { print, say } from '../output.js';

export function token(options: JsonOptions): void {
  // The prefix keeps YAML and shells from taking it for a number or an option.
  const secret = `lcd_${randomBytes(24).toString('base64url')}`;
  print(options, { token: secret }, secret);
  if (!process.stdout.isTTY || options.json) return;
  say(
    '',
    'Give it to the daemon as LCDHUB_TOKEN, which has every scope, or in its config:',
    '',
    'auth:',
    '  tokens:',
    `    - { name: my-service, token: ${secret}, scopes: [read, write] }`,
  );
}
