import { setTimeout as sleep } from 'node:timers/promises';
import { KEYPADS, requireInterrupt, startWithKeypad } from '../rig/keypad-kinds.js';
import { timeKeys } from '../rig/keypad.js';
import { startLcdd } from '../rig/lcdd.js';
import { meterCpuFinely, MOST_MB, residentMb } from '../rig/proc.js';
import { mb, section, table, times, verdict } from '../rig/report.js';
import { startReplay } from '../rig/replay.js';
import { greet, GREETING, startBare, startDaemon } from '../rig/servers.js';

/** From one repair pass to the next. */
const PASS_MS = 7500;
/** In passes. Settling lasts until V8 has finished compiling the polls. */
const [FULL, QUICK] = [
  { settle: 7, measure: 4 },
  { settle: 0.5, measure: 1 },
];
const POLLED = ['bv4618', 'bv4218', 'adafruit-plate', 'matrix'];
const MOST_TIMES_BARE = 1.2;
const UNDER_PERCENT = { noKeypad: 1, interrupt: 0.3 };

/** Starts counting. The result gives the share of a core, and the transfers a second. */
function meter({ pid, glasses }) {
  const [cpu, fromMs] = [meterCpuFinely(pid), performance.now()];
  let transfers = 0;
  Object.values(glasses)[0].wire.on('transfer', () => transfers++);
  return () => ({ percent: cpu(), rate: (1000 * transfers) / (performance.now() - fromMs) });
}

async function withKeypad(kind: string) {
  const server = await startWithKeypad(KEYPADS[kind]);
  await greet(server);
  // A matrix trusts its interrupt line only after a press.
  await timeKeys(server, 'pad', 1);
  return { name: `lcdhub, ${kind}`, kind, server, isOurs: true };
}

function cpuTarget({ under }, used, bare) {
  if (under) return `under ${under}%: ${verdict(used.percent < under)}`;
  if (!bare) return undefined;
  const ratio = used.percent / bare.percent;
  return `${times(ratio)}, at most ${MOST_TIMES_BARE}x: ${verdict(ratio <= MOST_TIMES_BARE)}`;
}

export async function idle({ quick, only = '' }) {
  const { settle, measure } = quick ? QUICK : FULL;
  const wanted = (kind) => new RegExp(only).test(kind);
  // Side by side, since idle processes hardly disturb each other.
  const running = [
    { name: 'LCDd', server: await startLcdd() },
    { name: 'Bare', server: await startBare() },
    {
      ...{ name: 'lcdhub, pcf8574', isOurs: true, under: UNDER_PERCENT.noKeypad },
      server: await startDaemon({ lcd: { driver: 'pcf8574' } }),
    },
  ];
  for (const { server } of running) await greet(server);
  for (const kind of POLLED.filter(wanted)) running.push(await withKeypad(kind));
  for (const kind of Object.keys(KEYPADS).filter((name) => name.endsWith('interrupt') && wanted(name)))
    running.push({ ...(await withKeypad(kind)), under: UNDER_PERCENT.interrupt });

  // The last keypad is still polled for a moment after its press, which is not to be replayed.
  await sleep(2000);
  const withKeys = running.filter(({ kind }) => kind);
  await Promise.all(
    withKeys.map(async (one) => {
      one.bare = await startReplay(one.server.glasses.pad.wire, KEYPADS[one.kind], PASS_MS);
    }),
  );
  await sleep(settle * PASS_MS);
  const meters = running.map(({ server, bare }) => [meter(server), bare && meter(bare)]);
  await sleep(measure * PASS_MS);
  const figures = meters.map((pair) => pair.map((read) => read?.()));

  const share = (used) => used && `${used.percent.toFixed(2)}% (${used.rate.toFixed(0)}/s)`;
  const rows = [];
  for (const [index, one] of running.entries()) {
    const [[used, bare], resident] = [figures[index], residentMb(one.server.pid)];
    Object.values(one.server.glasses)[0].expect(GREETING);
    if (one.kind) await requireInterrupt(one.server);
    const fits = one.isOurs && `at most ${MOST_MB} MB: ${verdict(resident <= MOST_MB)}`;
    rows.push([one.name, mb(resident), fits, share(used), share(bare), cpuTarget(one, used, bare)]);
  }
  return section(
    'Idle (`idle`)',
    `Over ${(measure * PASS_MS) / 1000} s, with a text showing and checks, repairs and key polls on. ` +
      "The bare loop replays the daemon's transfers. Transfers a second are in brackets.",
    table(['Program', 'Resident', 'Target', 'Share of a core', 'Bare loop', 'Target'], rows),
  );
}
