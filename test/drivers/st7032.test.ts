import { describe, expect, test } from 'vitest';
import { st7032 } from '../../drivers/boards/st7032/index.js';
import { boardRig } from '../support/board-rig.js';
import { startedRig } from './host-timed-rig.js';

const FIVE_VOLTS = { options: { supplyVolts: 5 } };

describe('start-up', () => {
  test.each([
    [3.3, '38 39 14 70 56 6c 38 0c 01 06', 32],
    [5, '38 39 14 79 50 6c 38 0c 01 06', 9],
  ])('at %d V sends %s', async (supplyVolts, sequence, contrast) => {
    const rig = await boardRig(st7032, { options: { supplyVolts } });
    await rig.init();
    expect(rig.sent).toEqual(sequence.split(' ').map((byte) => [0x00, parseInt(byte, 16)]));
    expect(rig.emulator).toMatchObject({ showing: true, contrast });
  });

  test('the emulator reports a display that comes on before the follower has settled', async () => {
    const rig = await startedRig(st7032, { delays: { followerMs: 100 } });
    expect(rig.lcd.violations.splice(0)).toEqual([expect.stringContaining('follower')]);
  });

  test('the address is fixed', () => {
    expect([0x3e, 0x7c].map(st7032.addressProblem)).toEqual([undefined, expect.stringContaining('0x3E')]);
  });
});

describe("the datasheet's examples", () => {
  test('set-up, one character, consecutive writes and an address', async () => {
    const rig = await boardRig(st7032, { cols: 8 });
    const write = (bytes, waitMs = 0) => rig.run(rig.link.write(bytes, waitMs));
    await rig.clock.advance(50);
    for (const byte of [0x38, 0x39, 0x14, 0x77, 0x5d, 0x6c]) await write([0x00, byte]);
    await rig.clock.advance(200);
    for (const byte of [0x38, 0x0c, 0x01]) await write([0x00, byte], 2);
    await write([0xc0, 0x46, 0xc0, 0x6f, 0x40, 0x6f]);
    await write([0x00, 0xc5]);
    await write([0x40, 0x41]);
    expect(rig.glass()).toEqual(['Foo     ', '     A  ']);
    expect(rig.emulator).toMatchObject({ showing: true, contrast: 23, lcd: { bits: { Ion: 1, Bon: 1 } } });
  });

  test('text past the eighth column does not wrap', async () => {
    const rig = await startedRig(st7032, { cols: 8 });
    await rig.run(rig.link.write([0x40, ...Buffer.from('Hello World!')]));
    expect(rig.glass()).toEqual(['Hello Wo', '        ']);
  });
});

test.each([
  [300_000, [[0x80, 0xc0, 0x40, 0x48, 0x69]]],
  [400_000, [[0x80, 0xc0, 0xc0, 0x48, 0x40, 0x69]]],
])('at %i Hz a run is one transfer', async (clockHz, transfers) => {
  const rig = await startedRig(st7032, { clockHz });
  await rig.paint(1, 0, 'Hi');
  expect(rig.sent).toEqual(transfers);
});

test.each([
  ['a read', (link) => link.read(1), /write-only/],
  ['an unknown control byte', (link) => link.write([0x01, 0x0c]), /not a control byte/],
  ['a control byte alone', (link) => link.write([0x40]), /nothing followed/],
  ['4-bit mode', (link) => link.write([0x00, 0x28]), /4-bit/],
  ['double height with two lines', (link) => link.write([0x00, 0x3c]), /forbidden/],
  ['the booster at 5 V', (link) => link.write([0x00, 0x39, 0x54]), /booster/],
])('the emulator reports %s', async (_, send, report) => {
  const rig = await startedRig(st7032, FIVE_VOLTS);
  await rig.run(send(rig.link));
  expect(rig.lcd.violations.splice(0)).toEqual([expect.stringMatching(report)]);
});

describe('device commands', () => {
  test('the contrast setting and command agree, and leave the booster alone', async () => {
    const rig = await startedRig(st7032);
    await rig.change({ contrast: 63 });
    expect(rig.emulator).toMatchObject({ contrast: 63, showing: true });
    await rig.command('contrast', { value: 5 });
    expect(rig.emulator).toMatchObject({ contrast: 5, showing: true });
    expect(st7032.commands.find(({ name }) => name === 'contrast').settings({ value: 5 })).toEqual({
      contrast: 5,
    });
  });

  test.each([
    ['booster', { on: false }, { Bon: 0 }],
    ['follower', { on: true, ratio: 6 }, { Fon: 1, Rab: 6 }],
    ['follower', { on: false }, { Fon: 0, Rab: 4 }],
    ['bias', { ratio: '1/4' }, { BS: 1, F: 4 }],
    ['oscillator', { frequency: 7 }, { BS: 0, F: 7 }],
    ['icons', { on: true }, { Ion: 1, Bon: 1 }],
  ])('%s %o outlasts a power dip', async (name, args, bits) => {
    const rig = await startedRig(st7032);
    await rig.command(name, args);
    for (const mend of [() => undefined, rig.restore, rig.init]) {
      await mend();
      expect(rig.lcd.bits).toMatchObject({ ...bits, C: 32, IS: 0 });
      rig.emulator.powerCycle();
    }
  });

  test('icons outlast a power dip, and disturb neither glyphs nor the cursor', async () => {
    const rig = await startedRig(st7032);
    await rig.paint(1, 0, 'Hi');
    await rig.command('write-icons', { offset: 14, data: [0x10, 0x1f] });
    await rig.command('icons', { on: true });
    await rig.run(rig.link.write([0x40, 0x21]));
    expect([rig.glass()[1].trim(), rig.lcd.counts.glyphRows]).toEqual(['Hi!', 0]);
    for (const mend of [() => undefined, rig.restore, rig.init]) {
      await mend();
      expect([...rig.lcd.iconRam]).toEqual([...new Array(14).fill(0), 0x10, 0x1f]);
      rig.emulator.powerCycle();
    }
  });

  test('double height outlasts a change of contrast, and ends on request or at init', async () => {
    const rig = await startedRig(st7032);
    for (const end of [() => rig.command('double-height', { on: false }), rig.init]) {
      await rig.command('double-height', { on: true });
      await rig.change({ contrast: 40 });
      expect(rig.lcd).toMatchObject({ twoLine: false, bits: { DH: 1, C: 40 } });
      await end();
      expect(rig.lcd).toMatchObject({ twoLine: true, bits: { DH: 0 } });
    }
  });

  test('shifts move the display and the cursor, even from the extended table', async () => {
    const rig = await startedRig(st7032, { cols: 8 });
    await rig.paint(0, 0, 'abc');
    await rig.command('instruction', { byte: 0x39 });
    await rig.command('shift-display', { direction: 'right', cells: 3 });
    await rig.command('shift-display', { direction: 'left' });
    await rig.command('shift-cursor', { direction: 'right', cells: 4 });
    await rig.command('shift-cursor', { direction: 'left' });
    expect([rig.glass()[0], rig.lcd.address]).toEqual(['  abc   ', 6]);
  });

  test('entry-mode sets the direction and the shift', async () => {
    const rig = await startedRig(st7032);
    await rig.command('entry-mode', { direction: 'left' });
    expect(rig.lcd).toMatchObject({ increment: false, autoShift: false });
    await rig.command('entry-mode', { direction: 'right', shift: true });
    expect(rig.lcd).toMatchObject({ increment: true, autoShift: true });
  });

  test.each([
    ['booster', { on: true }, /stay off above 3.5 V/],
    ['instruction', { byte: 0x56 }, /stay off above 3.5 V/],
    ['instruction', { byte: 0x3c }, /double-height command/],
    ['write-icons', { offset: 15, data: [1, 2] }, /at most 1 /],
  ])('at 5 V, %s %o is refused before a byte is sent', async (name, args, message) => {
    const rig = await startedRig(st7032, FIVE_VOLTS);
    await rig.command('instruction', { byte: 0x39 });
    rig.takeBusBytes();
    await expect(rig.command(name, args)).rejects.toThrow(message);
    expect(rig.sent).toEqual([]);
    await rig.restore();
    expect(rig.lcd.bits.Bon).toBe(0);
  });
});
