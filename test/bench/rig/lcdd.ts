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

export const AT_ITS_BEST = { server: 'FrameInterval=10000', driver: 'DelayBus=no' };

function driverPath() {
  const found = readdirSync('/usr/lib')
    .map((triplet) => `/usr/lib/${triplet}/lcdproc/`)
    .find((dir) => existsSync(`${dir}hd44780.so`));
  if (found && existsSync(LCDD)) return found;
  throw new Error('LCDd or its hd44780 driver is missing. Run: apt install lcdproc lcdproc-extra-drivers');
}

/** Defaults, but for the backpack's wiring and whatever would draw on the glass by itself. */
const configFor = (port: number, { bus, address, size }, tuning) => `
[server]
DriverPath=${driverPath()}
Driver=hd44780
Bind=${HOST}
Port=${port}
Foreground=yes
ReportToSyslog=no
ServerScreen=blank
Heartbeat=off
${tuning.server}

[hd44780]
ConnectionType=i2c
Device=${bus}
Port=0x${address.toString(16)}
Size=${size}
Backlight=yes
BacklightInvert=yes
i2c_line_RS=0x01
i2c_line_RW=0x02
i2c_line_EN=0x04
i2c_line_BL=0x08
i2c_line_D4=0x10
i2c_line_D5=0x20
i2c_line_D6=0x40
i2c_line_D7=0x80
${tuning.driver}
`;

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

/** Debian's LCDd on a backpack, `lcd`, with a client that keeps one string widget a row. */
export async function startLcdd(tuning = { server: '', driver: '' }) {
  const { glasses, env } = await plugBoards({ lcd: { driver: 'pcf8574' } });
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
  const shown = ['', '', '', ''];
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
