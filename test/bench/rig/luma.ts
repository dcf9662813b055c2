import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { fontDots } from '../../../server/text/font/font.js';
import { monotonicMs } from '../../stand-in/monotonic.js';
import { plugBoards } from './boards.js';
import { programPath, startChild } from './child.js';
import { defer, scratchDir } from './scope.js';

/** Debian's own Python, which is the one that finds python3-luma.oled. */
const PYTHON = '/usr/bin/python3';
const LETTERS = Array.from({ length: 26 }, (_, n) => String.fromCharCode(0x41 + n, 0x61 + n)).join('');

/** programs/oled.py on a 21x8 OLED, `lcd`. `mode` is `canvas` or `kept`. */
export async function startLuma(mode: string, lcd) {
  const { glasses, env } = await plugBoards({ lcd });
  const dots = Object.fromEntries(Array.from(LETTERS, (char) => [char, [...fontDots(char)]]));
  const args = [
    programPath('oled.py'),
    lcd.driver,
    mode,
    join(await scratchDir(), 'font.pil'),
    JSON.stringify(dots),
  ];
  // Deferred first, so that the program is ended before it can see its socket close.
  const client = {};
  defer(() => client.socket?.destroy());
  const { printed } = startChild(PYTHON, args, { env });
  const [, port] = await printed(/port (\d+)\./);
  client.socket = connect({ port: Number(port), host: '127.0.0.1', noDelay: true });
  await once(client.socket, 'connect');
  function write(_id: string, lines: string[]) {
    const sentMs = monotonicMs();
    client.socket.write(`${JSON.stringify(lines)}\n`);
    return sentMs;
  }
  return { glasses, write };
}
