import { CHANGES, measureChange, warmUp, withQuietTwin } from '../rig/changes.js';
import { leastChange, leastPoll, measuredBoards, unmeasuredBoards } from '../rig/minimum.js';
import { ms, section, table, times, verdict } from '../rig/report.js';
import { scoped } from '../rig/scope.js';
import { greet, startDaemon } from '../rig/servers.js';

const SAMPLES = 15;
const WITHIN = 1.2;

const beside = (measured: number, least: number) =>
  `${times(measured / least)}, ${verdict(measured <= WITHIN * least)}`;

async function startWarm(displays: object) {
  const daemon = await startDaemon(displays);
  await greet(daemon);
  await warmUp(daemon, 'lcd');
  return daemon;
}

async function withoutKeypad({ name: driver, keyMap }) {
  const daemon = await startWarm(withQuietTwin({ driver, ...(keyMap && { keypad: false }) }));
  const rows = [];
  for (const change of CHANGES) {
    const least = leastChange(driver, change);
    const { bytes, busMs } = await measureChange(daemon, 'quiet', change, 3);
    const timed = await measureChange(daemon, 'lcd', change, SAMPLES);
    rows.push([
      keyMap ? `${driver}, keypad off` : driver,
      change.name,
      `${bytes} / ${least.bytes}`,
      beside(bytes, least.bytes),
      `${ms(timed.ms)} / ${ms(least.ms)}`,
      beside(timed.ms, least.ms),
      `${ms(busMs)}, ${times(busMs / least.ms)}`,
    ]);
  }
  return rows;
}

async function polling({ name: driver }) {
  const daemon = await startWarm({ lcd: { driver } });
  const { periodMs, waitMs } = leastPoll(driver);
  const rows = [];
  for (const change of CHANGES) {
    const leastMs = leastChange(driver, change).ms + waitMs;
    const timed = await measureChange(daemon, 'lcd', change, SAMPLES, periodMs);
    rows.push([
      `${driver}, polling`,
      change.name,
      '',
      '',
      `${ms(timed.ms)} / ${ms(leastMs)}`,
      beside(timed.ms, leastMs),
    ]);
  }
  return rows;
}

export async function drivers() {
  const rows = [];
  for (const board of measuredBoards.filter(({ name }) => name !== 'pcf8574')) {
    rows.push(...(await scoped(() => withoutKeypad(board))));
    if (board.keyMap) rows.push(...(await scoped(() => polling(board))));
  }
  const target = `At most ${WITHIN}x`;
  const others = unmeasuredBoards.map(({ name }) => name).join(', ');
  return section(
    'Every other driver (`drivers`)',
    `Medians of ${SAMPLES}, each beside [its minimum](#the-minimum). The last column is the time from the first ` +
      'transfer on, leaving out the HTTP request (median of 3).' +
      (others && ` Not measured, for want of a minimum: ${others}.`),
    table(['Driver', 'Change', 'Bytes / least', target, 'Time / least', target, 'On the bus'], rows),
  );
}
