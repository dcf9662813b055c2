import { setTimeout as sleep } from 'node:timers/promises';
import { monotonicMs } from '../../stand-in/monotonic.js';
import { median, phases } from './stats.js';

/** Longer than a frame at `maxFps`, and than any board's delay after its last text. */
const IDLE_MS = 40;

/** The cells that change, counted along the rows. None is at a DDRAM address that costs a PCF8574 extra. */
export function changesOf(size = '20x4') {
  const [cols, rows] = size.split('x').map(Number);
  const change = (name: string, cells: number[]) => ({ name, cells, cols, rows });
  return {
    cell: change('One cell', [cols + 5]),
    ends: change('Both ends of a row', [cols, 2 * cols - 1]),
    frame: change(`All ${cols * rows} cells`, [...Array(cols * rows).keys()]),
  };
}

/** Small letters, with capitals in these cells. */
const linesOf = ({ cols, rows }, cells: number[] = []) =>
  Array.from({ length: rows }, (_, row) =>
    Array.from({ length: cols }, (_, col) =>
      String.fromCharCode((cells.includes(row * cols + col) ? 0x41 : 0x61) + ((row + col) % 26)),
    ).join(''),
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
  return { ms: endMs - sentMs, beforeMs: firstMs - sentMs, bytes: glass.bytesAtChange - bytesBefore };
}

/**
 * Makes a change and undoes it, in turn, meeting a tick of `tickMs` at every phase. Gives medians: `ms` from the
 * client's send, and, where nothing else uses the wire, `bytes`, and `beforeMs` until the first transfer.
 */
export async function measureChange(server, id: string, change, count: number, tickMs = 0) {
  const frames = [linesOf(change, change.cells), linesOf(change)];
  const pauses = phases(count, tickMs);
  await server.write(id, frames[1]);
  await server.glasses[id].shows(frames[1]);
  // A pause belongs to the sample after it, so the first sample has none and only warms up.
  const samples = [];
  for (let turn = 0; turn <= count; turn++)
    samples.push(await sample(server, id, frames[turn % 2], pauses[turn]));
  const middle = (figure: string) => median(samples.slice(1).map((taken) => taken[figure]));
  return { ms: middle('ms'), beforeMs: middle('beforeMs'), bytes: middle('bytes') };
}

/** Lets V8 compile the path of a write, as it has in a server that has been up for a while. */
export async function warmUp(server, id: string) {
  const { geometry } = server.glasses[id].emulated.setup;
  for (let turn = 0; turn < 200; turn++)
    await server.write(id, linesOf(geometry, [turn % (geometry.cols * geometry.rows)]));
}

/** Two displays: `lcd` has the defaults, and `quiet` sends nothing but changes, so that its bytes are exact. */
export const withQuietTwin = (display: object) => ({
  lcd: display,
  quiet: { ...display, bus: 2, repairMs: 0, keypad: false },
});
