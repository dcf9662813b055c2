import { boards } from '../../../drivers/registry.js';
import { backpacks } from '../rig/boards.js';
import { flooding } from '../rig/flood.js';
import { timeKeys } from '../rig/keypad.js';
import { leastPoll } from '../rig/minimum.js';
import { count, failed, ms, section, table, verdict } from '../rig/report.js';
import { scoped } from '../rig/scope.js';
import { greet, NO_RATE_LIMIT, POLL_MS, startDaemon } from '../rig/servers.js';
import { median, percentile } from '../rig/stats.js';

const SLACK_MS = 15;
const PRESSES = 60;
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

async function measure({ name: driver, bus }) {
  // A serial port takes one display, so it has no neighbours.
  const neighbours = backpacks(bus === 'i2c' ? 3 : 0);
  const daemon = await startDaemon({ pad: { driver }, ...neighbours }, NO_RATE_LIMIT);
  await greet(daemon);
  const press = (presses: number) => timeKeys(daemon, 'pad', presses);
  await press(3);

  const idle = await row(driver, 'idle', () => press(PRESSES));
  if (bus !== 'i2c') return [idle];
  const presses = driver === LONG_RUN.driver ? LONG_RUN.presses : PRESSES;
  const flooded = async () => (await flooding(daemon, Object.keys(neighbours), () => press(presses))).result;
  return [idle, await row(driver, 'three displays flooded', flooded)];
}

export async function keys() {
  const rows = [];
  for (const board of boards.filter(({ keyMap }) => keyMap))
    rows.push(...(await scoped(() => measure(board))));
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
