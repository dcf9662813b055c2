import type { PaintCosts, Run } from '../../drivers/driver.js';
import { nextAddress, type Geometry } from '../../drivers/families/hd44780/geometry.js';

/** Character codes, indexed by DDRAM address. */
export type Memory = Uint8Array;

export const SPACE = 0x20;

export function blankMemory(): Memory {
  return new Uint8Array(0x80).fill(SPACE);
}

export function toMemory(geometry: Geometry, rows: readonly Uint8Array[]): Memory {
  const memory = blankMemory();
  for (const { row, col, length, address } of geometry.segments) {
    memory.set(rows[row]?.subarray(col, col + length) ?? [], address);
  }
  return memory;
}

/** The visible addresses in DDRAM order, cut wherever a run cannot carry on. */
export function tracksOf(geometry: Geometry, joinsRows: boolean): number[][] {
  const tracks: number[][] = [];
  for (const { address, length } of geometry.segments.toSorted((a, b) => a.address - b.address)) {
    const addresses = Array.from({ length }, (_, offset) => address + offset);
    const track = tracks.at(-1) ?? [];
    const end = track.at(-1);
    if (joinsRows && end !== undefined && nextAddress(geometry, end) === address) track.push(...addresses);
    else tracks.push(addresses);
  }
  return tracks;
}

/** The cheapest runs that turn `shown` into `wanted`. Unchanged cells are resent only to save a move. */
export function planRuns(
  tracks: readonly number[][],
  shown: Memory,
  wanted: Memory,
  costs: PaintCosts,
): Run[] {
  const runs: Run[] = [];
  for (const track of tracks) {
    const spans: { address: number; start: number; end: number }[] = [];
    track.forEach((address, index) => {
      if (shown[address] === wanted[address]) return;
      const span = spans.at(-1);
      if (span && (index - span.end) * costs.cell < costs.move) span.end = index + 1;
      else spans.push({ address, start: index, end: index + 1 });
    });
    for (const { address, start, end } of spans) {
      runs.push({ address, codes: Uint8Array.from(track.slice(start, end), (at) => wanted[at] ?? SPACE) });
    }
  }
  return runs;
}
