import { setTimeout as sleep } from 'node:timers/promises';
import { findBoard } from '../../../drivers/registry.js';
import { backpacks } from '../rig/boards.js';
import { flooding } from '../rig/flood.js';
import { timeKeys } from '../rig/keypad.js';
import { leastPoll, measuredBoards } from '../rig/minimum.js';
import { count, failed, ms, section, table, verdict } from '../rig/report.js';
import { scoped } from '../rig/scope.js';
import { greet, NO_RATE_LIMIT, POLL_MS, startDaemon } from '../rig/servers.js';
import { median, percentile } from '../rig/stats.js';

const SLACK_MS = 15;
/** Enough to span several repair passes. */
const PRESSES = 200;
const WARM_UP_MS = 1000;
/** About the default rate limit in all, and thirty times the frames that the bus can carry. */
const FLOOD = { depth: 1, pauseMs: 2 };
/** The long run is under the flood, on the board that is slowest to read. */
const LONG_RUN = { driver: 'bv4618', presses: 1000 };

async function row(driver: string, load: string, press: () => Promise<number[]>) {
  const { readMs } = leastPoll(driver);
  const targetMs = POLL_MS + readMs + SLACK_MS;
  const start = [driver, load, ms(readMs), ms(targetMs)];
  try {
    const delays = await scoped(press);
    const slowMs = percentile(delays, 95);
    return [...start, count(delays.length), ms(median(delays)), ms(slowMs), verdict(slowMs <= targetMs)];
  } catch (error) {
    return [...start, '', '', '', failed(error)];
  }
}

async function measure({ name: driver, bus }, more = {}) {
  // A serial port takes one display, so it has no neighbours.
  const neighbours = backpacks(bus === 'i2c' ? 3 : 0);
  const daemon = await startDaemon({ pad: { driver, ...more }, ...neighbours }, NO_RATE_LIMIT);
  await greet(daemon);
  const press = (presses: number) => timeKeys(daemon, 'pad', presses);
  await press(3);

  const note = more.repairMs === 0 ? ', `repairMs: 0`' : '';
  const idle = await row(driver, `idle${note}`, () => press(PRESSES));
  if (bus !== 'i2c') return [idle];
  const presses = driver === LONG_RUN.driver && !note ? LONG_RUN.presses : PRESSES;
  const afterWarmUp = () => sleep(WARM_UP_MS).then(() => press(presses));
  const flooded = async () => (await flooding(daemon, Object.keys(neighbours), afterWarmUp, FLOOD)).result;
  return [idle, await row(driver, `three displays flooded${note}`, flooded)];
}

export async function keys() {
  const rows = [];
  for (const board of measuredBoards.filter(({ keyMap }) => keyMap))
    rows.push(...(await scoped(() => measure(board))));
  // On this board a repair step is as long as a poll, so show what the repairs cost.
  rows.push(...(await scoped(() => measure(findBoard(LONG_RUN.driver), { repairMs: 0 }))));
  return section(
    'Key press to WebSocket message (`keys`)',
    `The target for the 95th percentile is \`pollMs\` (${POLL_MS}) + the read time + ${SLACK_MS} ms. ` +
      'A row fails if one press is lost or doubled.',
    table(
      ['Board', 'Its bus', 'Read time', 'Target', 'Presses', 'Median', '95th percentile', 'Result'],
      rows,
    ),
  );
}
