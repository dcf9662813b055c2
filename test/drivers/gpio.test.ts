import { expect, test, vi } from 'vitest';
import { gpio } from '../../drivers/boards/gpio/index.js';
import { step } from '../../drivers/bus/gpio/transport.js';
import { boardRig } from '../support/board-rig.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { startedRig } from './host-timed-rig.js';

const PINS = { backlight: 12, d7: 26, d6: 19, d5: 13, d4: 6, e: 21, rs: 20 };

test.each([
  ['safe', 1],
  ['fast', 1],
  ['safe', 100],
])(
  'with %s timing and a margin of %i, a full 20x4 holds the event loop for under 2 ms at a time',
  async (preset, margin) => {
    const rig = await startedRig(gpio, { cols: 20, rows: 4, preset, margin });
    // A write is one busy-wait, and the event loop has a turn after each.
    const heldMs = [];
    const write = rig.transport.write;
    rig.transport.write = async (...args) => {
      const startedMs = rig.clock.now();
      await write(...args);
      heldMs.push(rig.clock.now() - startedMs);
    };
    await rig.paintRuns([0, 'x'.repeat(80)]);
    expect(rig.glass().join('')).toBe('x'.repeat(80));
    expect(heldMs.reduce((sum, ms) => sum + ms)).toBeGreaterThan(80 * 0.037 * margin);
    expect(Math.max(...heldMs)).toBeLessThan(2);
  },
);

test('a slow controller drops bytes, until the margin allows for it', async () => {
  for (const margin of [1, 20]) {
    const rig = await startedRig(gpio, { margin });
    rig.lcd.slowness = 20;
    await rig.paint(0, 0, 'Hello');
    const dropped = rig.lcd.violations.splice(0).length > 0;
    expect([dropped, rig.glass()[0].trim() === 'Hello']).toEqual([margin === 1, margin === 20]);
  }
});

test.each([false, true])(
  'takes pins in any order, and switches the backlight (inverted: %s)',
  async (invertBacklight) => {
    const rig = await startedRig(gpio, { options: { pins: PINS, invertBacklight } });
    const level = () => [...rig.transport.chip.claims][0].lines.find(({ pin }) => pin === 12).high;
    expect([rig.emulator.backlight, level()]).toEqual([true, !invertBacklight]);
    await rig.change({ backlight: false });
    await rig.paint(0, 0, 'Hello');
    expect([rig.glass()[0].trim(), rig.emulator.backlight, level()]).toEqual([
      'Hello',
      false,
      invertBacklight,
    ]);
  },
);

test('keeps its pins through repairs and restarts', async () => {
  const rig = await startedRig(gpio, { options: { pins: PINS } });
  const release = vi.spyOn(rig.transport.chip, 'release');
  await rig.restore();
  await rig.init();
  expect(release).not.toHaveBeenCalled();
});

test('a chip that goes takes the display offline, and the text is back when it returns', async () => {
  const t = await testDaemon({ displays: { lcd: onBus('gpio', '16x2') } });
  const { panel } = t.hub.displays.get('lcd');
  await t.write('PUT', '~/text', 'Still here');
  t.bench.unplug('lcd');
  await t.clock.until(() => panel.status === 'offline', 3000);
  t.bench.plug('lcd');
  await t.clock.until(() => panel.status === 'online', 30_000);
  expect([t.glass()[0].trim(), t.emulator().showing]).toEqual(['Still here', true]);
});

test('a pin that another program holds is named, and taken once it is free', async () => {
  const claim = { consumer: 'spi0 CS0', lines: [{ pin: 8, mode: 'input', high: false }] };
  const beforeStart = (bench) => bench.gpio().chip.claim(claim, 0);
  const t = await testDaemon({ displays: { lcd: onBus('gpio', '16x2') } }, { beforeStart });
  const { panel } = t.hub.displays.get('lcd');
  expect(panel.fault.message).toMatch(/GPIO 8 .* "spi0 CS0"/);
  t.bench.gpio().chip.release(claim, t.clock.now());
  await t.clock.until(() => panel.status === 'online', 30_000);
  expect(t.emulator().showing).toBe(true);
});

test.each([
  ['RS changing as E rises', [0b00, 0b11, 0b01], 'RS changed as E rose'],
  ['data changing as E falls', [0b000, 0b010, 0b100], 'RS or the data changed as E fell'],
])('the emulator reports %s', async (_, levels, report) => {
  const rig = await boardRig(gpio);
  await rig.clock.advance(100);
  const lines = await rig.run(rig.link.request({ pins: [7, 8, 25], mode: 'output' }));
  await rig.run(
    rig.link.write(
      lines,
      levels.map((value) => step(value, 100)),
    ),
  );
  expect(rig.emulator.lcd.violations.splice(0)).toEqual([report]);
});
