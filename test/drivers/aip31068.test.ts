import { describe, expect, test } from 'vitest';
import { aip31068 } from '../../drivers/boards/aip31068/index.js';
import { BusError } from '../../drivers/bus/error.js';
import { boardRig } from '../support/board-rig.js';
import { startedRig } from './host-timed-rig.js';

const inHex = (transfers) => transfers.map((bytes) => Buffer.from(bytes).toString('hex')).join(' ');

test.each([
  ['none', '8038 800c 8001 8006'],
  ['grove-v4', '8038 0000 08ff 0120 04ff 03ff 02ff 800c 8001 8006'],
  ['waveshare', '8038 0000 08ff 0120 04ff 03ff 02ff 800c 8001 8006'],
  ['grove-v5', '8038 0007 0415 06ff 07ff 08ff 800c 8001 8006'],
])('start-up with %s sends %s', async (backlightChip, sequence) => {
  const rig = await boardRig(aip31068, { options: { backlightChip } });
  await rig.init();
  expect(inHex(rig.sent)).toBe(sequence);
  expect(rig.emulator).toMatchObject({ showing: true, backlight: true });
});

test.each([
  [100_000, '80c0 404869'],
  [400_000, '80c0 4048 4069'],
])('at %i Hz a run is %s', async (clockHz, transfers) => {
  const rig = await startedRig(aip31068, { clockHz });
  await rig.paint(1, 0, 'Hi');
  expect(inHex(rig.sent)).toBe(transfers);
});

test('the emulator corrupts a glyph that is streamed at 400 kHz', async () => {
  const rig = await startedRig(aip31068, { clockHz: 400_000 });
  const rows = [1, 2, 3, 4, 5, 6, 7, 8];
  await rig.run(rig.link.write([0x80, 0x40]));
  await rig.run(rig.link.write([0x40, ...rows]));
  expect(rig.lcd.glyph(0)).not.toEqual(rows);
  expect(rig.lcd.violations.splice(0)).not.toEqual([]);
});

test('without a backlight chip it offers no backlight and claims no second address', () => {
  expect(aip31068.capabilities({ backlightChip: 'none' })).toMatchObject({ backlight: false, color: false });
  expect(aip31068.extraAddresses({ backlightChip: 'none' })).toEqual([]);
});

describe.each([
  ['grove-v4', 0x62],
  ['grove-v5', 0x30],
  ['waveshare', 0x60],
])('%s', (backlightChip, address) => {
  test.each([false, true])(
    'shows any colour, and keeps it while off (inverted: %s)',
    async (invertBacklight) => {
      const rig = await startedRig(aip31068, { options: { backlightChip, invertBacklight } });
      await rig.change({ color: '#12ff56' });
      expect([rig.emulator.color, rig.sent.length]).toEqual(['#12ff56', 2]);
      await rig.change({ backlight: false });
      expect(rig.emulator.backlight).toBe(false);
      await rig.change({ backlight: true });
      expect(rig.emulator.color).toBe('#12ff56');
    },
  );

  test('dims every LED alike, and puts none out before 0', async () => {
    const rig = await startedRig(aip31068, { options: { backlightChip }, settings: { color: '#ff1000' } });
    for (const [brightness, color] of [
      [50, '#800800'],
      [1, '#030100'],
      [0, '#000000'],
      [100, '#ff1000'],
    ]) {
      await rig.change({ brightness });
      expect(rig.emulator.color).toBe(color);
    }
  });

  test('a missing chip is a warning, which ends when the chip answers', async () => {
    const rig = await boardRig(aip31068, { options: { backlightChip } });
    rig.emulator.answers = (called) => called !== address;
    await rig.init();
    expect([rig.emulator.showing, rig.driver.warnings.messages]).toEqual([
      true,
      [expect.stringContaining('backlightChip')],
    ]);
    const { failed } = rig.link.tally;
    await rig.restore();
    expect(rig.link.tally.failed).toBe(failed);
    delete rig.emulator.answers;
    await rig.restore();
    expect([rig.emulator.color, rig.driver.warnings.messages]).toEqual(['#ffffff', []]);
    expect(aip31068.extraAddresses({ backlightChip })).toEqual([address]);
  });

  test('a pulled cable is not taken for a missing chip', async () => {
    const rig = await startedRig(aip31068, { options: { backlightChip } });
    rig.emulator.answers = () => false;
    await expect(rig.change({ color: '#123456' })).rejects.toMatchObject({ code: 'no-answer' });
    expect(rig.driver.warnings.messages).toEqual([]);
  });
});

test('a backlight chip that does not acknowledge its own reset still starts', async () => {
  const rig = await boardRig(aip31068, { options: { backlightChip: 'grove-v5' } });
  const write = rig.transport.write;
  rig.transport.write = async (address, bytes) => {
    await write(address, bytes);
    if (inHex([bytes]) === '0007') throw new BusError('no-answer', 'No acknowledge.', 'None.');
  };
  await rig.init();
  expect(rig.emulator.color).toBe('#ffffff');
});
