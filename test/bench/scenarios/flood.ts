import { setTimeout as sleep } from 'node:timers/promises';
import { flooding } from '../rig/flood.js';
import { FLAT_MB, MOST_MB, peakResidentMb, residentMb } from '../rig/proc.js';
import { AGAINST_TARGET, count, mb, ms, percent, section, table, times, verdict } from '../rig/report.js';
import { scoped } from '../rig/scope.js';
import { FRAME_MS, greet, NO_RATE_LIMIT, startBare, startDaemon } from '../rig/servers.js';
import { median } from '../rig/stats.js';

/** Either is enough that the bare route never waits for the client. */
const LOADS = {
  '64 connections': { connections: 64, depth: 1 },
  'One connection, 128 pipelined': { connections: 1, depth: 128 },
};
const ROUNDS = 5;
const ROUND_MS = 2000;
/** V8 takes a while to give its heap the size that a load needs. */
const WARM_UP_MS = 8000;

function round(server, id: string, lengthMs: number, load) {
  const residentAtEnd = () => sleep(lengthMs).then(() => residentMb(server.pid));
  return scoped(() => flooding(server, [id], residentAtEnd, load));
}

async function measure(name: string, load) {
  const bare = await startBare();
  const daemon = await startDaemon({ lcd: { driver: 'pcf8574' } }, NO_RATE_LIMIT);
  await greet(daemon);
  await round(bare, 'none', ROUND_MS, load);
  await round(daemon, 'lcd', WARM_UP_MS, load);

  // In turns, so that a change in the machine's speed falls on both.
  const [theirs, ours] = [[], []];
  for (let turn = 0; turn < ROUNDS; turn++) {
    theirs.push(await round(bare, 'none', ROUND_MS, load));
    ours.push(await round(daemon, 'lcd', ROUND_MS, load));
  }

  const rate = (rounds) => median(rounds.map(({ perSecond }) => perSecond));
  const busy = (rounds, who: string) => percent(median(rounds.map(({ cpu }) => cpu[who])));
  const describe = (rounds) =>
    `${count(rate(rounds))} (${busy(rounds, 'server')} of a core; the client ${busy(rounds, 'generator')})`;
  const share = rate(ours) / rate(theirs);
  const [firstMb, lastMb] = [ours[0].result, ours.at(-1).result];
  const peakMb = peakResidentMb(daemon.pid);
  const lastMs = Math.max(...ours.map((taken) => taken.lastMs));
  return [
    [`**${name}**`],
    ['Bare Fastify route: requests a second', describe(theirs)],
    ['lcdhub: requests a second', describe(ours)],
    ['lcdhub over bare', times(share), 'at least 0.6x', verdict(share >= 0.6)],
    [
      'Resident, first round and last',
      `${mb(firstMb)}, ${mb(lastMb)}`,
      `at most ${FLAT_MB} MB more`,
      verdict(lastMb - firstMb <= FLAT_MB),
    ],
    ['Resident, at its peak', mb(peakMb), `at most ${MOST_MB} MB`, verdict(peakMb <= MOST_MB)],
    [
      'A write straight after it, to the glass, at worst',
      ms(lastMs),
      `two frames: ${ms(2 * FRAME_MS)}`,
      verdict(lastMs <= 2 * FRAME_MS),
    ],
  ];
}

export async function flood() {
  const rows = [];
  for (const [name, load] of Object.entries(LOADS)) rows.push(...(await scoped(() => measure(name, load))));
  return section(
    'A flood of text writes (`flood`)',
    `${ROUNDS} rounds of ${ROUND_MS / 1000} s each, on a PCF8574 backpack.`,
    table(AGAINST_TARGET, rows),
  );
}
