import { setTimeout as sleep } from 'node:timers/promises';
import { meterCpu, residentMb } from '../rig/proc.js';
import { mb, percent, section, table, times, verdict } from '../rig/report.js';
import { scoped } from '../rig/scope.js';
import { startDaemon } from '../rig/servers.js';

const [FEW, MANY] = [8, 80];
const WARM_UP_SECONDS = 3;
/** About one round of repairs. */
const SECONDS = 8;

async function measure(count: number) {
  const ids = Array.from({ length: count }, (_, index) => `lcd${index}`);
  const virtual = { driver: 'bv4618', bus: 'virtual', size: '20x4' };
  const daemon = await startDaemon(Object.fromEntries(ids.map((id) => [id, virtual])));

  /** A clock on each display, evenly out of step. `wait` answers only when the text is on the emulator's glass. */
  const tick = (seconds: number) =>
    Promise.all(
      Array.from({ length: seconds * count }, async (_, turn) => {
        await sleep((1000 * turn) / count);
        const text = new Date().toISOString().slice(11, 23);
        await daemon.send('PUT', `/v1/displays/${ids[turn % count]}/text?wait=true`, { text });
      }),
    );

  await tick(WARM_UP_SECONDS);
  const cpu = meterCpu(daemon.pid);
  await tick(SECONDS);
  return { percent: cpu().percent, mb: residentMb(daemon.pid) };
}

export async function displays() {
  const few = await scoped(() => measure(FEW));
  const many = await scoped(() => measure(MANY));
  const growth = many.percent / few.percent;
  return section(
    'Virtual displays (`displays`)',
    'Each is a BV4618 that polls its keypad and gets a write every second.',
    table(
      ['Figure', FEW, MANY, 'Target', 'Result'],
      [
        [
          'Share of a core',
          percent(few.percent),
          percent(many.percent),
          `at most ${MANY / FEW}x`,
          `${times(growth)}, ${verdict(growth <= MANY / FEW)}`,
        ],
        ['Resident', mb(few.mb), mb(many.mb)],
      ],
    ),
  );
}
