import { DOT_COLS, DOT_ROWS } from '../../../text/bitmap.js';
import { refuse } from '../client.js';
import { clamp, strictInteger } from '../tokens.js';
import { expectArguments, SUCCESS, withoutDash, type Command } from './command.js';

function numberIn(token = ''): number {
  return strictInteger(token) ?? refuse('invalid parameter...');
}

export const sessionCommands: Record<string, Command> = {
  hello(args, client, { sync }) {
    if (args.length > 0) client.complain('extra parameters ignored');
    client.greeted = true;
    const { cols, rows } = sync.display.config.geometry;
    // Clients match this line field by field, so it names the release whose behaviour we follow.
    return `connect LCDproc 0.5.9 protocol 0.3 lcd wid ${cols} hgt ${rows} cellwid ${DOT_COLS} cellhgt ${DOT_ROWS}`;
  },

  bye(_args, client) {
    client.output.close();
    return undefined;
  },

  client_set(args, client) {
    expectArguments(args, 2, 2, 'client_set -name <name>');
    const [option, value] = args;
    if (withoutDash(option) === 'name') {
      client.name = value;
      return SUCCESS;
    }
    client.complain(`invalid parameter (${withoutDash(option)})`);
    return refuse(
      withoutDash(value) === 'name'
        ? 'internal error: no parameter #3'
        : `invalid parameter (${withoutDash(value)})`,
    );
  },

  noop: () => 'noop complete',

  info(args, client, { sync: { display } }) {
    if (args.length > 0) client.complain('Extra arguments ignored...');
    return `lcdhub display ${display.id}, driver ${display.config.board.name}`;
  },

  backlight(args, client, { sync }) {
    expectArguments(args, 1, 1, 'backlight {on|off|toggle|blink|flash}');
    const [word = ''] = args;
    if (word !== 'open') client.light.set(word);
    for (const screen of client.screens.values()) sync.touch(screen);
    return SUCCESS;
  },

  // As in LCDd, the bits belong to the server, so they stay when the client leaves.
  output(args, _client, { sync }) {
    expectArguments(args, 1, 1, 'output {on|off|<num>}');
    const [word] = args;
    const bits = word === 'on' ? -1 : word === 'off' ? 0 : numberIn(word);
    sync.display.overrideOutputs((index) => ((bits >> index) & 1) === 1);
    return SUCCESS;
  },

  sleep(args, client) {
    expectArguments(args, 1, 1, 'sleep <secs>');
    client.output.send(`sleeping ${clamp(numberIn(args[0]), 1, 60)} seconds`);
    return refuse('ignored (not fully implemented)');
  },

  test_func: (args) =>
    ['test_func', ...args].map((token, index) => `test_func_func:  ${index} -> ${token}`).join('\n'),
};
