import { setTimeout as sleep } from 'node:timers/promises';
import { monotonicMs } from '../../stand-in/monotonic.js';
import { median, phases } from './stats.js';

export const COLS = 20;
const BASE = ['abcdefghijklmnopqrst', 'bcdefghijklmnopqrstu', 'cdefghijklmnopqrstuv', 'defghijklmnopqrstuvw'];
/** Longer than a frame at `maxFps`, and than any board's delay after its last text. */
const IDLE_MS = 40;

/** The cells that change, counted along the rows. None is at a DDRAM address that costs a PCF8574 extra. */
export const CHANGES = [
  { name: 'One cell', cells: [COLS + 5] },
  { name: 'Both ends of a row', cells: [COLS, 2 * COLS - 1] },
  { name: 'All 80 cells', cells: [...Array(80).keys()] },
];

const changed = (cells: number[]) =>
  BASE.map((line, row) =>
    line.replace(/./g, (c, col) => (cells.includes(row * COLS + col) ? c.toUpperCase() : c)),
  );

/** Writes `lines`, lets the display go idle, and then waits for `pauseMs` more. */
async function sample(server, id: string, lines: string[], pauseMs = 0) {
  const glass = server.glasses[id];
  const bytesBefore = glass.bytes;
  let firstMs;
  glass.once('transfer', ({ startMs }) => (firstMs = startMs));
  const [endMs, sentMs] = await Promise.all([glass.shows(lines), server.write(id, lines)]);
  await sleep(Math.max(0, endMs + IDLE_MS + pauseMs - monotonicMs()));
  glass.expect(lines);
  return { ms: endMs - sentMs, busMs: endMs - firstMs, bytes: glass.bytes - bytesBefore };
}

/**
 * Makes a change and undoes it, in turn, meeting a tick of `tickMs` at every phase. Gives medians: `ms` from the
 * client's send, and, where nothing else uses the wire, `bytes` and `busMs` from the first transfer.
 */
export async function measureChange(server, id: string, { cells }, count: number, tickMs = 0) {
  const frames = [changed(cells), BASE];
  const pauses = phases(count, tickMs);
  await server.write(id, BASE);
  await server.glasses[id].shows(BASE);
  // A pause belongs to the sample after it, so the first sample has none and only warms up.
  const samples = [];
  for (let turn = 0; turn <= count; turn++)
    samples.push(await sample(server, id, frames[turn % 2], pauses[turn]));
  const middle = (figure: string) => median(samples.slice(1).map((taken) => taken[figure]));
  return { ms: middle('ms'), busMs: middle('busMs'), bytes: middle('bytes') };
}

/** Lets V8 compile the path of a write, as it has in a server that has been up for a while. */
export async function warmUp(server, id: string) {
  for (let turn = 0; turn < 200; turn++) await server.write(id, changed([turn % 80]));
}

/** Two displays: `lcd` has the defaults, and `quiet` sends nothing but changes, so that its bytes are exact. */
export const withQuietTwin = (display: object) => ({
  lcd: display,
  quiet: { ...display, bus: 2, repairMs: 0 },
});
