import { boards } from '../../../drivers/registry.js';
import { backpacks } from '../rig/boards.js';
import { flooding } from '../rig/flood.js';
import { timeKeys } from '../rig/keypad.js';
import { leastPoll } from '../rig/minimum.js';
import { count, ms, section, table, verdict } from '../rig/report.js';
import { scoped } from '../rig/scope.js';
import { greet, NO_RATE_LIMIT, POLL_MS, startDaemon } from '../rig/servers.js';
import { median, percentile } from '../rig/stats.js';

const SLACK_MS = 15;
const PRESSES = 60;
/** The long run is under the flood, on the board that is slowest to read. */
const LONG_RUN = { driver: 'bv4618', presses: 1000 };

async function measure({ name: driver, bus }) {
  // A serial port takes one display, so it has no neighbours.
  const neighbours = backpacks(bus === 'i2c' ? 3 : 0);
  const daemon = await startDaemon({ pad: { driver }, ...neighbours }, NO_RATE_LIMIT);
  await greet(daemon);
  await timeKeys(daemon, 'pad', 3);

  const runs = { idle: await timeKeys(daemon, 'pad', PRESSES) };
  if (bus === 'i2c') {
    const presses = driver === LONG_RUN.driver ? LONG_RUN.presses : PRESSES;
    const { result } = await flooding(daemon, Object.keys(neighbours), () =>
      timeKeys(daemon, 'pad', presses),
    );
    runs['three displays flooded'] = result;
  }

  const { readMs } = leastPoll(driver);
  const targetMs = POLL_MS + readMs + SLACK_MS;
  return Object.entries(runs).map(([load, delays]) => {
    const slowMs = percentile(delays, 95);
    const figures = [readMs, median(delays), slowMs, targetMs].map(ms);
    return [driver, load, count(delays.length), ...figures, verdict(slowMs <= targetMs)];
  });
}

export async function keys() {
  const rows = [];
  for (const board of boards.filter(({ keyMap }) => keyMap))
    rows.push(...(await scoped(() => measure(board))));
  return section(
    'Key press to WebSocket message (`keys`)',
    `The target is \`pollMs\` (${POLL_MS}) + the read time + ${SLACK_MS} ms. No press was lost or doubled.`,
    table(
      ['Board', 'Its bus', 'Presses', 'Read time', 'Median', '95th percentile', 'Target', 'Result'],
      rows,
    ),
  );
}
