import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { monotonicMs } from '../../stand-in/monotonic.js';
import { freePort } from '../../support/free-port.js';
import { plugBoards } from './boards.js';
import { startChild } from './child.js';
import { defer, patiently, scratchDir } from './scope.js';

const LCDD = '/usr/sbin/LCDd';
const HOST = '127.0.0.1';

/** LCDd's frame tick, and the interval at which it reads its sockets. */
export const LCDD_TICK_MS = 125;
export const LCDD_READ_MS = LCDD_TICK_MS / 4;

export const DEFAULTS = { server: '', driver: '' };
export const AT_ITS_BEST = { server: 'FrameInterval=10000', driver: 'DelayBus=no' };

function driverPath() {
  const found = readdirSync('/usr/lib')
    .map((triplet) => `/usr/lib/${triplet}/lcdproc/`)
    .find((dir) => existsSync(`${dir}hd44780.so`));
  if (found && existsSync(LCDD)) return found;
  throw new Error('LCDd or its hd44780 driver is missing. Run: apt install lcdproc lcdproc-extra-drivers');
}

const BACKPACK_LINES = { RS: 0x01, RW: 0x02, EN: 0x04, BL: 0x08, D4: 0x10, D5: 0x20, D6: 0x40, D7: 0x80 };
const hex = (value: number) => `0x${value.toString(16)}`;

/** For each of our drivers, LCDd's and the lines that describe the board to it. */
const DRIVERS = {
  pcf8574: ({ address }) => [
    'hd44780',
    ...['ConnectionType=i2c', `Port=${hex(address)}`, 'Backlight=yes', 'BacklightInvert=yes'],
    ...Object.entries(BACKPACK_LINES).map(([line, mask]) => `i2c_line_${line}=${hex(mask)}`),
  ],
  'adafruit-plate': ({ address }) => [
    'hd44780',
    'ConnectionType=piplate',
    `Port=${hex(address)}`,
    'Backlight=yes',
  ],
  'matrix-orbital': () => ['MtxOrb', 'Type=lkd', 'Speed=19200'],
  crystalfontz: ({ model }) => ['CFontzPacket', `Model=${model}`, 'Reboot=no'],
};

/** Defaults, but for the board and whatever would draw on the display by itself. */
function configFor(port: number, display, tuning) {
  const [driver, ...lines] = DRIVERS[display.driver](display);
  return `
[server]
DriverPath=${driverPath()}
Driver=${driver}
Bind=${HOST}
Port=${port}
Foreground=yes
ReportToSyslog=no
ServerScreen=blank
Heartbeat=off
${tuning.server}

[${driver}]
Device=${display.bus}
Size=${display.size}
${lines.join('\n')}
${tuning.driver}
`;
}

/** LCDd does not say when it listens. */
async function connectSoon(port: number) {
  for (;;) {
    const socket = connect({ port, host: HOST, noDelay: true });
    try {
      await once(socket, 'connect');
      return socket;
    } catch (error) {
      if (error.code !== 'ECONNREFUSED') throw error;
      await sleep(5, undefined, { ref: false });
    }
  }
}

/** Debian's LCDd on one board, `lcd`, with a client that keeps one string widget a row. */
export async function startLcdd(tuning = DEFAULTS, lcd = { driver: 'pcf8574' }) {
  const { glasses, env } = await plugBoards({ lcd });
  const port = await freePort();
  const file = join(await scratchDir(), 'LCDd.conf');
  await writeFile(file, configFor(port, glasses.lcd.config, tuning));
  const { pid, startedMs } = startChild(LCDD, ['-c', file], { env });
  const socket = await patiently(connectSoon(port), () => 'LCDd never listened.');
  defer(() => socket.destroy());

  const replies = createInterface({ input: socket }).on('line', (line) => {
    if (line.startsWith('huh?')) throw new Error(`LCDd refused a command: ${line}`);
  });
  const send = (commands: string[]) => socket.write(`${commands.join('\n')}\n`);
  const shown = Array(glasses.lcd.emulated.setup.geometry.rows).fill('');
  send([
    'hello',
    'screen_add s',
    'screen_set s -priority foreground',
    ...shown.map((_, row) => `widget_add s ${row} string`),
  ]);
  const [greeting] = await patiently(once(replies, 'line'), () => 'LCDd did not answer hello.');

  function write(_id: string, lines: string[]) {
    const commands = lines.flatMap((line, row) =>
      line === shown[row] ? [] : [`widget_set s ${row} 1 ${row + 1} "${(shown[row] = line)}"`],
    );
    const sentMs = monotonicMs();
    send(commands);
    return sentMs;
  }
  return { pid, startedMs, glasses, write, version: greeting.split(' ')[2] };
}
