import { expect, test } from 'vitest';
import { pcf8574 } from '../../drivers/boards/pcf8574/index.js';
import { boardRig } from '../support/board-rig.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { startedRig } from './host-timed-rig.js';

const WS0010 = { options: { controller: 'ws0010' } };

/** The nibbles that E clocked, on the common backpack. */
const nibblesOf = (transfers) =>
  transfers
    .flat()
    .filter((port) => port & 0x04)
    .map((port) => (port >> 4).toString(16))
    .join('');

test('start-up sends five zeros and a 2, then selects characters and switches the supply on', async () => {
  const rig = await boardRig(pcf8574, WS0010);
  rig.emulator.read = () => expect.unreachable();
  await rig.init();
  expect(nibblesOf(rig.sent)).toBe('000002' + '28' + '17' + '0c' + '01' + '06');
});

test.each(['cold', 'warm'])('the usual start garbles a %s display, and its own mends it', async (state) => {
  const rig = await boardRig(pcf8574, WS0010);
  if (state === 'warm') await rig.init();
  const usual = await pcf8574.create(rig.link, {
    ...{ geometry: rig.geometry, clock: rig.clock },
    options: { pins: 'common', readBack: false, invertBacklight: false },
    delays: { ...pcf8574.timing.safe, clearMs: 20 },
  });
  await rig.run(usual.init(rig.settings));
  await rig.run(usual.writeDdram([{ address: 0, codes: Buffer.from('Hello') }]));
  expect(rig.glass().join()).not.toContain('Hello');
  rig.emulator.lcd.violations.length = 0;

  await rig.init();
  await rig.paint(0, 0, 'Hello');
  expect([rig.glass()[0].trim(), rig.emulator.showing]).toEqual(['Hello', true]);
});

test('repair comes into step after any stray nibble', async () => {
  const rig = await startedRig(pcf8574, { ...WS0010, preset: 'fast' });
  for (let nibble = 0; nibble < 16; nibble++) {
    rig.lcd.pulse(false, nibble);
    await rig.restore();
    await rig.paint(1, 0, `after ${nibble}`);
    expect([rig.glass()[1].trim(), rig.emulator.showing]).toEqual([`after ${nibble}`, true]);
  }
});

test.each([
  ['pcf8574', '40x4', { pins: { rs: 4, e: 6, e2: 5, d4: 0, d5: 1, d6: 2, d7: 3 } }],
  ['mcp23008', '16x2', {}],
  ['gpio', '20x4', {}],
])(
  'on %s, a %s goes dark after backlightTimeoutMs and stays dark through repairs',
  async (driver, size, more) => {
    const settings = {
      ...more,
      controller: 'ws0010',
      bus: 'virtual',
      backlightTimeoutMs: 2000,
      repairMs: 2000,
    };
    const t = await testDaemon({ displays: { lcd: onBus(driver, size, settings) } });
    await t.write('PUT', '~/text', 'Hi');
    expect([t.glass()[0].trim(), t.emulator().showing]).toEqual(['Hi', true]);
    await t.clock.fastForward(6000);
    expect([t.glass()[0].trim(), t.emulator().showing]).toEqual(['Hi', false]);
    expect((await t.call('GET', '~')).capabilities.oled).toBe(true);
  },
);
