import type { CursorStyle } from '../../../../drivers/driver.js';
import { checkedId, refuse } from '../client.js';
import { PRIORITIES, Sheet, type Priority } from '../client-screen.js';
import { looseInteger } from '../tokens.js';
import { expectArguments, sheetOf, SUCCESS, withoutDash, type Command } from './command.js';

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

type Option = (sheet: Sheet, value: string, tickMs: number) => unknown;

const OPTIONS = new Map(
  Object.entries<Option>({
    // Only LCDd's own menu shows it.
    name: () => undefined,
    wid: (sheet, value) => (sheet.width = positive(value) ?? sheet.width),
    hgt: (sheet, value) => (sheet.height = positive(value) ?? sheet.height),
    priority: (sheet, value) => (sheet.priority = priorityOf(value)),
    duration: (sheet, value) => (sheet.duration = positive(value) ?? sheet.duration),
    timeout(sheet, value, tickMs) {
      const ticks = positive(value);
      if (ticks) sheet.leftMs = (sheet.timeout = ticks) * tickMs;
    },
    heartbeat(sheet, value) {
      if (value === 'on' || value === 'off' || value === 'open') sheet.heartbeat = value;
    },
    backlight(sheet, value) {
      if (!sheet.light.set(value)) sheet.owner.complain('unknown backlight mode');
    },
    cursor: ({ cursor }, value) => (cursor.style = CURSORS.get(value) ?? cursor.style),
    cursor_x: ({ cursor, width }, value) => (cursor.x = cursorAt(value, width)),
    cursor_y: ({ cursor, height }, value) => (cursor.y = cursorAt(value, height)),
  }),
);

export const screenCommands: Record<string, Command> = {
  screen_add(args, client, station) {
    expectArguments(args, 1, 1, 'screen_add <screenid>');
    const id = checkedId(args[0] ?? '');
    if (client.screens.has(id)) refuse('Screen already exists');
    station.checkQuota(client, 'screens');
    const { cols, rows } = station.stage.display.config.geometry;
    const sheet = new Sheet(client, id, cols, rows, station.clock.now());
    client.screens.set(id, sheet);
    station.stage.add(sheet);
    return SUCCESS;
  },

  screen_del(args, client, { stage }) {
    expectArguments(args, 1, 1, 'screen_del <screenid>');
    stage.remove(sheetOf(client, args[0]));
    return SUCCESS;
  },

  /** Each option has a reply of its own. */
  screen_set(args, client, { stage, config }) {
    expectArguments(args, 1, Infinity, SET_USAGE);
    const [id, ...rest] = args;
    if (rest.length === 0) refuse('What do you want to set?');
    const sheet = sheetOf(client, id);
    while (rest.length > 0) {
      client.attempt(() => {
        const name = withoutDash(rest.shift());
        const option = OPTIONS.get(name) ?? refuse('invalid parameter');
        option(sheet, rest.shift() ?? refuse(`-${name} requires a parameter`), config.tickMs);
        client.wire.send(SUCCESS);
      });
    }
    stage.touch(sheet);
    return undefined;
  },
};
