import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { monotonicMs } from '../../stand-in/monotonic.js';
import { startBroker } from '../rig/bursts.js';
import { startClient } from '../rig/child.js';
import { EVERYTHING, LOADS } from '../rig/loads.js';
import { meterCpu, peakResidentMb } from '../rig/proc.js';
import { failed, mb, ms, percent, section, table, verdict } from '../rig/report.js';
import { scoped, scratchDir } from '../rig/scope.js';
import { greet, NO_RATE_LIMIT, startDaemon } from '../rig/servers.js';

const UNDER_MB = 150;
const UNDER_PERCENT = 15;
const MOST_WAIT_MS = 50;
/** Longer than a marquee's first rest. */
const SETTLE_MS = 2000;
const STEADY_MS = 4000;

/** A backpack has no keypad, so a second display takes the prompts and the other client's writes. */
const DISPLAYS = { lcd: { driver: 'pcf8574' }, pad: { driver: 'bv4618', bus: 'virtual', size: '20x4' } };

async function start(stateDir: string, broker?) {
  const sections = { stateDir, lcdproc: { port: 0, display: 'lcd' }, mqtt: broker?.config };
  return {
    ...(await startDaemon(DISPLAYS, NO_RATE_LIMIT, sections)),
    broker,
    stateFile: join(stateDir, 'state.json'),
  };
}

async function row(name: string, daemon, load) {
  const bystander = startClient('bystander.js', { url: daemon.url, pid: daemon.pid });
  await bystander.next();
  await load(daemon);
  await sleep(SETTLE_MS);
  const { waitMs, workMs } = await bystander.ask('stop');
  const meter = meterCpu(daemon.pid);
  await sleep(STEADY_MS);
  const [share, peak] = [meter().percent, peakResidentMb(daemon.pid)];
  return [
    name,
    `${mb(peak)}, ${verdict(peak < UNDER_MB)}`,
    `${percent(share)}, ${verdict(share < UNDER_PERCENT)}`,
    `${ms(waitMs)}, ${verdict(waitMs <= MOST_WAIT_MS)}`,
    ms(workMs),
  ];
}

async function restarted(stateFile: string) {
  const stateDir = await scratchDir();
  await copyFile(stateFile, join(stateDir, 'state.json'));
  const daemon = await start(stateDir);
  await daemon.send('GET', '/v1/displays/lcd/screens/s63');
  return row(
    `Restarted with that state, in ${ms(monotonicMs() - daemon.startedMs)}`,
    daemon,
    () => undefined,
  );
}

export async function limits({ only = '' }) {
  const rows = [];
  for (const [name, load] of Object.entries(LOADS).filter(([name]) => new RegExp(only).test(name))) {
    await scoped(async () => {
      const kept = join(await scratchDir(), 'state.json');
      await scoped(async () => {
        const daemon = await start(
          await scratchDir(),
          name.includes('MQTT') ? await startBroker() : undefined,
        );
        await greet(daemon);
        rows.push(await row(name, daemon, load));
        if (name === EVERYTHING) await copyFile(daemon.stateFile, kept);
      });
      if (name === EVERYTHING) rows.push(await restarted(kept));
    }).catch((error) => rows.push([name, failed(error)]));
  }
  return section(
    'The limits, filled (`limits`)',
    table(
      [
        'Load',
        `Peak resident, under ${UNDER_MB} MB`,
        `Share of a core, under ${UNDER_PERCENT}%`,
        `Another client's longest wait, at most ${MOST_WAIT_MS} ms`,
        'Most work during a wait',
      ],
      rows,
    ),
  );
}
