import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { subscribe, timeKeys } from '../rig/keypad.js';
import { descriptors, FLAT_MB, MOST_MB, peakResidentMb, residentMb } from '../rig/proc.js';
import { count, mb, section, table, verdict } from '../rig/report.js';
import { scoped } from '../rig/scope.js';
import { greet, startDaemon } from '../rig/servers.js';
import { median } from '../rig/stats.js';

const WRITES = 50;
const PRESSES = 10;
const PARTS = 5;

/** About a second of busy use. Names and texts never repeat, so that whatever is kept by mistake piles up. */
async function round(daemon, number: number) {
  const { send, write, glasses } = daemon;
  const watcher = await subscribe(daemon, 'frame,status');
  const widgets = [{ type: 'bar', row: 0, col: 0, width: 20, value: (number % 100) / 100 }];
  await send('PUT', `/v1/displays/lcd/screens/s${number}`, { priority: 60, ttlMs: 200, widgets });
  await send('POST', '/v1/displays/lcd/notifications', { text: `Привет ${number}`, ttlMs: 100 });

  async function writeTo(id: string) {
    let lines;
    for (let turn = 0; turn < WRITES; turn++) {
      await write(id, (lines = [`Round ${number}`, `Write ${turn}`]));
      await sleep(15);
    }
    await glasses[id].shows(lines);
  }
  await Promise.all([writeTo('lcd'), writeTo('pad'), timeKeys(daemon, 'pad', PRESSES)]);
  await send('GET', '/metrics');
  watcher.close();
  await once(watcher, 'close');
}

export async function soak({ soakMinutes }) {
  const daemon = await startDaemon({ lcd: { driver: 'pcf8574' }, pad: { driver: 'bv4218' } });
  await greet(daemon);
  const endMs = performance.now() + soakMinutes * 60_000;
  const samples = [];
  while (performance.now() < endMs) {
    await scoped(() => round(daemon, samples.length));
    samples.push({ mb: residentMb(daemon.pid), descriptors: descriptors(daemon.pid) });
  }

  /** The first part is the warm-up. */
  function row(name: string, figure: string, typical, unit, allowance: number) {
    const parts = Array.from({ length: PARTS }, (_, part) =>
      typical(
        samples.filter((_, n) => Math.floor((n * PARTS) / samples.length) === part).map((s) => s[figure]),
      ),
    );
    const growth = parts.at(-1) - parts[1];
    return [
      name,
      parts.map(unit).join(', '),
      unit(growth),
      `at most ${unit(allowance)}`,
      verdict(growth <= allowance),
    ];
  }
  const peakMb = peakResidentMb(daemon.pid);
  return section(
    'Soak (`soak`)',
    `A ${soakMinutes}-minute run on a PCF8574 and a BV4218: ${count(samples.length * 2 * WRITES)} writes, ` +
      `${count(samples.length * PRESSES)} presses, and ${count(samples.length)} rounds of a screen, a notification, ` +
      'two WebSockets that come and go, and a scrape of the metrics.',
    table(
      ['Figure', 'In each fifth', 'Last less second', 'Target', 'Result'],
      [
        row('Resident (median)', 'mb', median, mb, FLAT_MB),
        ['Resident, at its peak', mb(peakMb), '', `at most ${MOST_MB} MB`, verdict(peakMb <= MOST_MB)],
        // A socket may still be closing when a sample is taken.
        row('Open descriptors (fewest)', 'descriptors', (values) => Math.min(...values), count, 0),
      ],
    ),
  );
}
