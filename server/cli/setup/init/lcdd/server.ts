import { isIP } from 'node:net';
import { statusScreen } from '../../../../../config/display/status-screen.js';
import type { DisplayConfig } from '../../../../display/config.js';
import { flagOf, type Section } from './section.js';

const HTTP_PORT = 8420;
/** LCDd's default. */
const WAIT_S = 4;

type Settings = Record<string, unknown>;

/** A setting that takes yes, no or one other word. */
function threeWay<Word extends string>(
  server: Section,
  name: string,
  word: Word,
): boolean | Word | undefined {
  return server.read(name, `It must be on, off or ${word}.`, (text) =>
    text.toLowerCase() === word ? word : flagOf(text),
  );
}

/** What `[server]` means for the display and for the listener. */
export function readServer(
  server: Section,
  config: DisplayConfig,
): { display: Settings; listener: Settings } {
  const light = threeWay(server, 'Backlight', 'open');
  const canSwitch = config.board.capabilities(config.options).backlight;
  if (light === false && !canSwitch) server.leave('Backlight', 'This board cannot switch its backlight.');
  const heartbeat = threeWay(server, 'Heartbeat', 'open');
  if (heartbeat === true) server.leave('Heartbeat', 'The heart is on, but a screen may still refuse it.');
  const intervalUs = server.number('FrameInterval', 20_000, 10_000_000);
  const goodBye = linesOf(server, 'GoodBye', config);

  server.leave(
    /^(DriverPath|User|Foreground)$/i,
    'lcdhub has its drivers built in, and `lcdhub install-service` sets up its user.',
  );
  server.leave(/^Report(Level|ToSyslog)$/i, 'lcdhub logs to the journal, at the level in server.logLevel.');
  server.read('TitleSpeed', 'A long title scrolls at one speed.', (text) => text === '10' || undefined);
  return {
    display: {
      backlight: light === false && canSwitch ? false : undefined,
      rotation: {
        turnMs: Math.round((server.number('WaitTime', 0.1, 86_400) ?? WAIT_S) * 1000),
        hold: server.flag('AutoRotate') === false || undefined,
      },
      idle: idleOf(server, config),
      farewell: goodBye && { lines: goodBye },
    },
    listener: {
      host: server.read('Bind', 'It is not an IP address.', (text) =>
        isIP(text) || text === 'localhost' ? text : undefined,
      ),
      port: portOf(server) ?? 13_666,
      tickMs: intervalUs && Math.round(intervalUs / 1000),
      // LCDd's `open` shows the heart unless a screen refuses it, which is our `on`.
      heartbeat: heartbeat === false ? 'off' : 'on',
      clientBacklight: typeof light === 'boolean' ? false : undefined,
    },
  };
}

function portOf(server: Section): number | undefined {
  const port = server.number('Port', 1, 65_535);
  if (port !== HTTP_PORT) return port && Math.floor(port);
  server.leave('Port', 'lcdhub serves HTTP on that port.');
  return undefined;
}

/** LCDd's own screen has the greeting, or else a count of clients. Ours shows how to reach the machine. */
function idleOf(server: Section, config: DisplayConfig): object | undefined {
  const mode = threeWay(server, 'ServerScreen', 'blank');
  if (mode === true)
    server.leave('ServerScreen', 'The idle screen takes no turns: it shows while there is no other.');
  const lines = linesOf(server, 'Hello', config);
  if (lines) return { lines };
  return mode === 'blank' ? undefined : statusScreen(config.geometry.rows);
}

function linesOf(
  server: Section,
  name: string,
  { geometry: { cols, rows } }: DisplayConfig,
): string[] | undefined {
  const entries = server.list(name);
  for (const entry of entries.slice(rows))
    server.leave(entry, `The display has only ${rows === 1 ? 'one row' : `${rows} rows`}.`);
  const lines = entries.slice(0, rows).map((entry) => {
    const chars = Array.from(entry.value.replace(/\p{Cc}/gu, ' ').trimEnd());
    if (chars.length > cols) server.leave(entry, `Only its first ${cols} characters fit.`);
    return chars.slice(0, cols).join('');
  });
  return lines.length > 0 ? lines : undefined;
}
