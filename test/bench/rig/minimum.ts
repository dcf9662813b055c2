// The least that each board's confirmed protocol allows: the wire time, and the delays that its vendor states.
// Nothing here comes from a driver. ByVac and Channaa state no delays, and the others' pass on the wire.
import { sum } from './stats.js';

/** A transfer of `length` bytes after the address, at 100 kHz. */
const i2c = (length: number) => ({ bytes: length + 1, ms: (9 * (length + 1) + 2) / 100 });
/** Ten bits a byte. */
const serial = (bytes: number, baudRate = 9600) => ({ bytes, ms: (bytes * 10_000) / baudRate });
/** The HD44780's execution time at 270 kHz, and one cycle of E. */
const [EXECUTION_MS, CYCLE_MS] = [0.037, 0.001];

/** Cuts runs after every `limit` cells, for a board on which nothing may depend on what happens there. */
const cut = (runs, limit: number) =>
  runs.flatMap(({ cell, length }) =>
    Array.from({ length: Math.ceil(length / limit) }, (_, part) => ({
      cell: cell + part * limit,
      length: Math.min(limit, length - part * limit),
    })),
  );

/** A move and each character take four port values, and RS one to settle before the move and one after. */
const portValues = (runs) => sum(cut(runs, 80).map(({ length }) => 6 + 4 * length));
const registerThenValues = (runs) => [i2c(1 + portValues(runs))];
/** A move of two bytes, then a transfer with one byte before the text. */
const moveThenText = (runs) => runs.flatMap(({ length }) => [i2c(2), i2c(1 + length)]);
const moveThenTextByRow = (runs, { cols }) => moveThenText(cut(runs, cols));

/** The shortest escape sequence that reaches a run: home, or a position. */
const escapeTo = (cell: number, cols: number) =>
  cell === 0 ? '\x1b[H' : `\x1b[${Math.floor(cell / cols) + 1};${(cell % cols) + 1}H`;

/** Three commands move to a run, and each cell is six columns. */
const pageByPage = (runs, { cols }) =>
  cut(runs, cols).flatMap(({ length }) => [i2c(1 + 3), i2c(1 + 6 * length)]);

/** The transfers that write these runs. A run goes on from one row into the next. */
const WRITES = {
  pcf8574: (runs) => [i2c(portValues(runs))],
  mcp23008: registerThenValues,
  'adafruit-plate': registerThenValues,
  // Control bytes chain. Every byte needs its own, except in the last run.
  st7032: (runs) => [i2c(sum(runs.map(({ length }) => 2 + 2 * length)) - (runs.at(-1).length - 1))],
  aip31068: moveThenText,
  bv4208: moveThenText,
  bv4218: moveThenText,
  bv4618: (runs, { cols }) =>
    cut(runs, cols).flatMap(({ cell, length }) => [i2c(cell === 0 ? 2 : 4), i2c(length)]),
  'bv4618-serial': (runs, { cols }) =>
    cut(runs, cols).map(({ cell, length }) => serial(escapeTo(cell, cols).length + length)),
  channaa: moveThenTextByRow,
  // Several rows fit in one window, which takes six bytes to set.
  ssd1306: (runs, { cols }) =>
    runs.flatMap(({ length }) => [i2c(length > cols ? 1 + 6 : 1 + 3), i2c(1 + 6 * length)]),
  sh1106: pageByPage,
  us2066: moveThenTextByRow,
  // Each port value is a call. Every byte but the last must be executed before the next.
  gpio(runs) {
    const count = sum(runs.map(({ length }) => 1 + length));
    return [{ bytes: portValues(runs), ms: count * 2 * CYCLE_MS + (count - 1) * EXECUTION_MS }];
  },
  'matrix-orbital': (runs, { cols, dialect }) =>
    cut(runs, cols).map(({ cell, length }) =>
      serial((cell === 0 ? 2 : 4) + length, dialect === 'adafruit' ? 9600 : 19_200),
    ),
  // Each packet but the first waits for the four bytes of a reply, which are not the host's.
  crystalfontz: (runs, { cols }) =>
    cut(runs, cols).map(({ length }, index) => ({
      ...serial(6 + length + (index > 0 ? 4 : 0), cols === 16 ? 19_200 : 115_200),
      bytes: 6 + length,
    })),
};

const total = (transfers) => ({
  bytes: sum(transfers.map(({ bytes }) => bytes)),
  ms: sum(transfers.map(({ ms }) => ms)),
});

/** Of writing each changed cell by itself and writing one run over them all, whichever is quicker. */
export function leastChange(display, { cells, cols }) {
  const write = WRITES[display.driver];
  if (!write) throw new Error(`minimum.ts does not know the protocol of ${display.driver}. Add it.`);
  const plans = [
    cells.map((cell) => ({ cell, length: 1 })),
    [{ cell: cells[0], length: cells.at(-1) - cells[0] + 1 }],
  ].map((runs) => total(write(runs, { ...display, cols })));
  return plans.sort((a, b) => a.ms - b.ms)[0];
}
