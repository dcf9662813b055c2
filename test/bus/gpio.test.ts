import { expect, test } from 'vitest';
import { GpioLink } from '../../drivers/bus/gpio/link.js';
import { step } from '../../drivers/bus/gpio/transport.js';
import { VirtualGpio } from '../../drivers/bus/gpio/virtual.js';
import { Scheduler } from '../../drivers/bus/scheduler.js';
import { sleep } from '../../drivers/clock.js';
import { TestClock } from '../support/clock.js';
import { spoil } from '../support/faults.js';

async function rig() {
  const clock = new TestClock();
  const transport = new VirtualGpio(clock, '/dev/gpiochip0');
  const seen = [];
  transport.chip.connect({ drive: (pins, atMs) => seen.push({ pins: Object.fromEntries(pins), atMs }) });
  const link = new GpioLink(new Scheduler('gpio', clock), transport, clock);
  const lines = await link.request({ pins: [20, 7], mode: 'output' });
  return { clock, transport, link, lines, seen };
}

test('a step sets all its lines at once, and its hold passes for the emulator', async () => {
  const { clock, link, lines, seen } = await rig();
  await clock.run(link.write(lines, [step(0b01, 40), step(0b10)]));
  expect(seen.map(({ pins }) => pins)).toEqual([
    { 20: false, 7: false },
    { 20: true, 7: false },
    { 20: false, 7: true },
  ]);
  expect(seen[2].atMs - seen[1].atMs).toBeCloseTo(0.041);
});

test('a long write is cut into bursts of about a millisecond', async () => {
  const { clock, transport, link, lines, seen } = await rig();
  const bursts = [];
  spoil(transport, ({ bytes }) => void bursts.push(bytes.length));
  await clock.run(link.write(lines, Array(50).fill(step(1, 45))));
  expect(bursts).toEqual([20, 20, 10]);
  expect(seen).toHaveLength(51);
});

test('a write that fails part of the way leaves the earlier steps done', async () => {
  const { clock, transport, link, lines, seen } = await rig();
  spoil(transport, () => 1);
  await expect(clock.run(link.write(lines, [step(1), step(2)]))).rejects.toThrow();
  expect(seen.at(-1).pins).toEqual({ 20: true, 7: false });
  expect(link.tally.failed).toBe(1);
});

test('a pin has one holder, and the lines of a chip that has gone must be asked for again', async () => {
  const { clock, transport, link, lines } = await rig();
  await expect(link.request({ pins: [7], mode: 'input' })).rejects.toThrow(/GPIO 7 .* held by "lcdhub"/);
  transport.unplug();
  transport.plug();
  await expect(link.write(lines, [step(1)])).rejects.toThrow('does not exist');
  const again = await link.request({ pins: [7], mode: 'output' });
  await clock.run(link.write(again, [step(1)]));
  expect(await link.read(again)).toBe(1);
});

test('pins that are granted after the request was given up are not held for good', async () => {
  const { clock, transport, link } = await rig();
  const request = transport.request.bind(transport);
  // A busy Pi can take this long to load koffi.
  transport.request = (wanted) => sleep(clock, 3000).then(() => request(wanted));
  await expect(clock.run(link.request({ pins: [17], mode: 'input' }))).rejects.toThrow('has not finished');
  await clock.run(sleep(clock, 3000));
  expect(transport.chip.consumerOf(17)).toBeUndefined();
});
