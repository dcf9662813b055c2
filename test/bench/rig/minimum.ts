// The least that each board's protocol and `safe` delays allow. docs/performance.md gives the sources.
// Nothing here comes from a driver but the delays, which are its board's timing table.
import { boards, findBoard } from '../../../drivers/registry.js';
import { COLS } from './changes.js';
import { POLL_MS } from './servers.js';
import { sum } from './stats.js';

/** A transfer of `length` bytes after the address, at 100 kHz, and the delay that must follow it. */
const i2c = (length: number, delayMs = 0) => ({
  bytes: length + 1,
  ms: (9 * (length + 1) + 2) / 100,
  delayMs,
});
/** Ten bits a byte at 9600 baud. */
const serial = (bytes: number) => ({ bytes, ms: bytes / 0.96, delayMs: 0 });

/** The lengths into which a limit cuts a run, full ones first. */
const cut = (length: number, limit: number) =>
  Array.from({ length: Math.ceil(length / limit) }, (_, part) => Math.min(limit, length - part * limit));

/** A move and each character take four port values, and RS one to settle before the move and one after. */
const portValues = (runs) => sum(runs.map(({ length }) => 6 + 4 * length));
const registerThenValues = (runs) => [i2c(1 + portValues(runs))];

/** For a board on which nothing may depend on what happens at the end of a row. */
const byRow = (runs) =>
  runs.flatMap(({ cell, length }) =>
    cut(length, COLS).map((n, row) => ({ cell: cell + row * COLS, length: n })),
  );

const byVac = (runs, { commandMs, characterMs }) =>
  runs.flatMap(({ length }) => [
    i2c(2, commandMs),
    ...cut(length, 30).map((n) => i2c(1 + n, n * characterMs)),
  ]);

/** The shortest escape sequence that reaches a run: home, a position, or a step to the right. */
function serialMove({ cell }, previous) {
  if (previous && cell % COLS > 0) return `\x1b[${cell - previous.cell - previous.length}C`;
  return cell === 0 ? '\x1b[H' : `\x1b[${Math.floor(cell / COLS) + 1};${(cell % COLS) + 1}H`;
}

/** Three commands move to a run, in a transfer of their own, and each cell is six columns. */
const graphicOled = (runs) => byRow(runs).flatMap(({ length }) => [i2c(1 + 3), i2c(1 + 6 * length)]);

/** The transfers that write these runs. A run goes on from one row into the next. */
const WRITES = {
  pcf8574: (runs) => [i2c(portValues(runs))],
  mcp23008: registerThenValues,
  // One register write a transfer: how its pointer behaves otherwise is unconfirmed.
  'adafruit-plate': (runs) => Array.from({ length: portValues(runs) }, () => i2c(2)),
  // Control bytes chain. Every byte needs its own, except in the last run.
  st7032: (runs) => [i2c(sum(runs.map(({ length }) => 2 + 2 * length)) - (runs.at(-1).length - 1))],
  aip31068: (runs) => runs.flatMap(({ length }) => [i2c(2), i2c(1 + length)]),
  bv4208: byVac,
  bv4218: byVac,
  bv4618: (runs, { commandMs, byteMs }) =>
    byRow(runs).flatMap(({ cell, length }) => [
      i2c(cell === 0 ? 2 : 4, commandMs),
      ...cut(length, 32).map((n) => i2c(n, n * byteMs)),
    ]),
  // The board works from its buffer while later bytes arrive, and a byte's delay is shorter than a byte.
  'bv4618-serial': (runs) =>
    byRow(runs).map((run, index, all) => serial(serialMove(run, all[index - 1]).length + run.length)),
  channaa: (runs, { commandMs, stringMs }) =>
    byRow(runs).flatMap(({ length: n }) => [i2c(2, commandMs), i2c(1 + n, n === 1 ? commandMs : stringMs)]),
  ssd1306: graphicOled,
  sh1106: graphicOled,
};

/** The transfers of a poll that finds nothing, and how many such exchanges it takes to read a key. */
const POLLS = {
  'adafruit-plate': () => ({ poll: [i2c(1), i2c(1)], perKey: 1 }),
  // The count, then the key.
  bv4218: ({ readMs }) => ({ poll: [i2c(1, readMs), i2c(1)], perKey: 2 }),
  bv4618: ({ readMs }) => ({ poll: [i2c(2, readMs), i2c(1)], perKey: 1 }),
  // ESC [ k, then two digits and the ACK.
  'bv4618-serial': () => ({ poll: [serial(3), serial(3)], perKey: 1 }),
};

/** The boards that can be held to a minimum. The report names the others. */
export const measuredBoards = boards.filter(({ name }) => name in WRITES);
export const unmeasuredBoards = boards.filter(({ name }) => !(name in WRITES));

const totalMs = (transfers) => sum(transfers.map(({ ms, delayMs }) => ms + delayMs));

function derive(table: object, driver: string, ...args: unknown[]) {
  if (!table[driver]) throw new Error(`minimum.ts does not know the protocol of ${driver}. Add it.`);
  return table[driver](...args, findBoard(driver).timing.safe);
}

/**
 * Of writing each changed cell by itself and writing one run over them all, whichever leaves the board ready
 * sooner. As in the measurements, the time ends with the last transfer.
 */
export function leastChange(driver: string, { cells }) {
  const plans = [
    cells.map((cell) => ({ cell, length: 1 })),
    [{ cell: cells[0], length: cells.at(-1) - cells[0] + 1 }],
  ].map((runs) => derive(WRITES, driver, runs));
  const [best] = plans.sort((a, b) => totalMs(a) - totalMs(b));
  return { bytes: sum(best.map(({ bytes }) => bytes)), ms: totalMs(best) - best.at(-1).delayMs };
}

/** `waitMs` is the median of what a change must wait for a poll that is under way. */
export function leastPoll(driver: string) {
  const { poll, perKey } = derive(POLLS, driver);
  const busyMs = totalMs(poll);
  const periodMs = Math.max(POLL_MS, busyMs);
  return { readMs: perKey * busyMs, periodMs, waitMs: Math.max(0, busyMs - periodMs / 2) };
}
