import { expect, it } from 'vitest';
import { SerialLink } from '../../drivers/bus/serial/link.js';
import { VirtualSerial } from '../../drivers/bus/serial/virtual.js';
import { TestClock } from '../support/clock.js';

/** At 10,000 baud a byte takes one millisecond. */
async function rig() {
  const clock = new TestClock();
  const starts = [];
  const board = { receive: (_, wire) => starts.push(wire.startMs), transmit: (_bytes) => undefined };
  const transport = new VirtualSerial(clock, board);
  const link = new SerialLink('virtual', transport, clock);
  await clock.run(link.open(10_000));
  return { clock, board, transport, link, starts };
}

it('counts a delay from the last byte on the wire', async () => {
  const { clock, link, starts } = await rig();
  await clock.run(link.write([1, 2, 3], 10).then(() => link.write([4])));
  expect(starts[1] - starts[0]).toBeCloseTo(13);
});

it('waits out the wire time of an adapter that reports a drained port early', async () => {
  const { clock, transport, link } = await rig();
  transport.write = () => Promise.resolve();
  await clock.run(link.write([1, 2, 3], 10).then(() => link.settled()));
  expect(clock.now()).toBeCloseTo(13);
});

it('gives replies in order, then nothing after the timeout', async () => {
  const { clock, board, link } = await rig();
  clock.after(5, () => board.transmit(Uint8Array.of(7, 8)));
  const read = () => clock.run(link.readByte(100));
  expect([await read(), await read(), await read()]).toEqual([7, 8, undefined]);
  expect(clock.now()).toBeCloseTo(105);
});

it('keeps only the newest kilobyte of line noise, and none across a reopening', async () => {
  const { clock, board, link } = await rig();
  board.transmit(new Uint8Array(200_000).fill(1));
  board.transmit(new Uint8Array(1024).fill(2));
  expect(await link.readByte(0)).toBe(2);
  await clock.run(link.open(10_000));
  expect(await clock.run(link.readByte(1))).toBeUndefined();
});
