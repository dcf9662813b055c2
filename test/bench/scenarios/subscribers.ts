import { startClient } from '../rig/child.js';
import { eventsUrl, pressKeys } from '../rig/keypad.js';
import { meterCpu, residentMb } from '../rig/proc.js';
import { count, mb, ms, section, table, times, verdict } from '../rig/report.js';
import { scoped } from '../rig/scope.js';
import { greet, NO_RATE_LIMIT, startDaemon } from '../rig/servers.js';
import { median, percentile } from '../rig/stats.js';

const [FEW, MANY] = [100, 1000];
const WARM_UP_PRESSES = 10;
const PRESSES = 60;
const TARGET_MS = 50;

async function measure(subscriberCount: number) {
  const daemon = await startDaemon({ pad: { driver: 'bv4618' } }, NO_RATE_LIMIT);
  await greet(daemon);
  const crowd = startClient('subscribers.js', { url: eventsUrl(daemon, 'key'), count: subscriberCount });
  await crowd.next();

  const { pad } = daemon.glasses;
  const readAtMs = new Map();
  pad.on('transfer', ({ direction, bytes, endMs }) => direction === 'read' && readAtMs.set(bytes[0], endMs));
  async function heard(pressed: number) {
    const { atMs, code } = await crowd.next('A key did not reach every subscriber.');
    if (code !== pressed) throw new Error(`The subscribers got the code ${code}, not ${pressed}.`);
    return atMs - readAtMs.get(code);
  }

  await pressKeys(pad, WARM_UP_PRESSES, heard);
  const cpu = meterCpu(daemon.pid);
  const delays = await pressKeys(pad, PRESSES, heard);
  const cpuMs = cpu().ms / PRESSES;
  const { keys } = await crowd.ask('count');
  if (keys !== WARM_UP_PRESSES + PRESSES) throw new Error('A key was doubled.');
  return { medianMs: median(delays), slowMs: percentile(delays, 95), cpuMs, mb: residentMb(daemon.pid) };
}

export async function subscribers() {
  const few = await scoped(() => measure(FEW));
  const many = await scoped(() => measure(MANY));
  const growth = many.cpuMs / few.cpuMs;
  const both = (figure: string, unit = ms) => [unit(few[figure]), unit(many[figure])];
  return section(
    'Subscribers (`subscribers`)',
    `${PRESSES} presses on a BV4618, from the transfer that reads the key to the last subscriber's message.`,
    table(
      ['Figure', count(FEW), count(MANY), 'Target', 'Result'],
      [
        ['Median', ...both('medianMs')],
        ['95th percentile', ...both('slowMs'), `at most ${TARGET_MS} ms`, verdict(many.slowMs <= TARGET_MS)],
        [
          'Processor time a key, polls included',
          ...both('cpuMs'),
          `at most ${MANY / FEW}x`,
          `${times(growth)}, ${verdict(growth <= MANY / FEW)}`,
        ],
        ['Resident', ...both('mb', mb)],
      ],
    ),
  );
}
