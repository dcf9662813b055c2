import { setTimeout as sleep } from 'node:timers/promises';
import { backpacks } from '../rig/boards.js';
import { flooding } from '../rig/flood.js';
import { KEYPADS, requireInterrupt, startWithKeypad } from '../rig/keypad-kinds.js';
import { timeKeys } from '../rig/keypad.js';
import { count, failed, ms, section, table, times, verdict } from '../rig/report.js';
import { scoped } from '../rig/scope.js';
import { greet, NO_RATE_LIMIT } from '../rig/servers.js';
import { median, percentile } from '../rig/stats.js';

/** Either takes about as long as from one repair pass to the next. A key that can be held gets a finger's timing. */
const PRESSES = { held: 45, tapped: 200, quick: 4 };
const WARM_UP_MS = 500;
const MOST_TIMES_IDLE = 2;
/** For the 95th percentile when idle. */
const MOST_MS = { bv4618: 40 };

async function measure(kind: string, quick: boolean) {
  const daemon = await startWithKeypad(KEYPADS[kind], backpacks(3), NO_RATE_LIMIT);
  await greet(daemon);
  const presses = quick ? PRESSES.quick : PRESSES[daemon.pad.heldKeys ? 'held' : 'tapped'];
  await timeKeys(daemon, 'pad', 2);
  await requireInterrupt(daemon);

  const press = () => timeKeys(daemon, 'pad', presses);
  const idle = await press();
  const flood = await flooding(daemon, Object.keys(daemon.glasses), () => sleep(WARM_UP_MS).then(press));
  await requireInterrupt(daemon);

  const [idleMs, floodedMs] = [idle, flood.result].map((delays) => percentile(delays, 95));
  const mostMs = MOST_MS[kind];
  return [
    ...[count(presses), ms(median(idle))],
    mostMs ? `${ms(idleMs)} (at most ${mostMs}: ${verdict(idleMs <= mostMs)})` : ms(idleMs),
    ...[count(flood.perSecond), ms(median(flood.result)), ms(floodedMs)],
    `${times(floodedMs / idleMs)}: ${verdict(floodedMs <= MOST_TIMES_IDLE * idleMs)}`,
  ];
}

export async function keys({ quick = false, only = '' }) {
  const rows = [];
  for (const kind of Object.keys(KEYPADS).filter((name) => new RegExp(only).test(name)))
    rows.push([kind, ...(await scoped(() => measure(kind, quick)).catch((error) => [failed(error)]))]);
  return section(
    'Key press to WebSocket message (`keys`)',
    "Repair is on. The flood is unpaced, and goes to the keypad's own display and three more. " +
      `Its 95th percentile should be at most ${MOST_TIMES_IDLE}x the idle one. A row fails if one press is lost or doubled.`,
    table(
      [
        'Keypad',
        'Presses',
        'Idle median',
        'Idle 95th',
        'Writes a second',
        'Flooded median',
        'Flooded 95th',
        'Against idle',
      ],
      rows,
    ),
  );
}
