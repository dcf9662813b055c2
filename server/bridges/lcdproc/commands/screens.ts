import type { CursorStyle } from '../../../../drivers/driver.js';
import { ClientScreen, PRIORITIES, type Priority } from '../client-screen.js';
import { checkedId, refuse } from '../client.js';
import { looseInteger } from '../tokens.js';
import { expectArguments, screenOf, SUCCESS, withoutDash, type Command } from './command.js';

const SET_USAGE =
  'screen_set <id> [-name <name>] [-wid <width>] [-hgt <height>] [-priority <prio>] [-duration <int>] ' +
  '[-timeout <int>] [-heartbeat <type>] [-backlight <type>] [-cursor <type>] [-cursor_x <xpos>] [-cursor_y <ypos>]';

const CURSORS = new Map<string, CursorStyle>([
  ['off', 'off'],
  ['on', 'blink'],
  ['block', 'blink'],
  ['under', 'underline'],
]);

function positive(value: string): number | undefined {
  const number = looseInteger(value);
  return number > 0 ? number : undefined;
}

function priorityOf(value: string): Priority {
  if (Object.hasOwn(PRIORITIES, value)) return value as Priority;
  const number = positive(value) ?? refuse('invalid argument at -priority');
  return number <= 64 ? 'foreground' : number < 192 ? 'info' : 'background';
}

function cursorAt(value: string, most: number): number {
  const position = positive(value) ?? Infinity;
  return position <= most ? position : refuse('Cursor position outside screen');
}

type Option = (screen: ClientScreen, value: string) => unknown;

const OPTIONS = new Map(
  Object.entries<Option>({
    // Only LCDd's own menu shows it.
    name: () => undefined,
    wid: (screen, value) => (screen.width = positive(value) ?? screen.width),
    hgt: (screen, value) => (screen.height = positive(value) ?? screen.height),
    priority: (screen, value) => (screen.priority = priorityOf(value)),
    duration: (screen, value) => (screen.duration = positive(value) ?? screen.duration),
    timeout(screen, value) {
      const ticks = positive(value);
      if (ticks) [screen.timeout, screen.restartsTimeout] = [ticks, true];
    },
    heartbeat(screen, value) {
      if (value === 'on' || value === 'off' || value === 'open') screen.heartbeat = value;
    },
    backlight(screen, value) {
      if (!screen.light.set(value)) screen.owner.complain('unknown backlight mode');
    },
    cursor: ({ cursor }, value) => (cursor.style = CURSORS.get(value) ?? cursor.style),
    cursor_x: ({ cursor, width }, value) => (cursor.x = cursorAt(value, width)),
    cursor_y: ({ cursor, height }, value) => (cursor.y = cursorAt(value, height)),
  }),
);

export const screenCommands: Record<string, Command> = {
  screen_add(args, client, server) {
    expectArguments(args, 1, 1, 'screen_add <screenid>');
    const id = checkedId(args[0] ?? '');
    if (client.screens.has(id)) refuse('Screen already exists');
    server.checkQuota(client, 'screens');
    const { cols, rows } = server.sync.display.config.geometry;
    const screen = new ClientScreen(client, id, cols, rows, server.clock.now());
    client.screens.set(id, screen);
    server.sync.add(screen);
    return SUCCESS;
  },

  screen_del(args, client, { sync }) {
    expectArguments(args, 1, 1, 'screen_del <screenid>');
    sync.remove(screenOf(client, args[0]));
    return SUCCESS;
  },

  /** Each option has a reply of its own. */
  screen_set(args, client, { sync }) {
    expectArguments(args, 1, Infinity, SET_USAGE);
    const [id, ...rest] = args;
    if (rest.length === 0) refuse('What do you want to set?');
    const screen = screenOf(client, id);
    while (rest.length > 0) {
      client.attempt(() => {
        const name = withoutDash(rest.shift());
        const option = OPTIONS.get(name) ?? refuse('invalid parameter');
        option(screen, rest.shift() ?? refuse(`-${name} requires a parameter`));
        client.output.send(SUCCESS);
      });
    }
    sync.touch(screen);
    return undefined;
  },
};
