import { expect, it } from 'vitest';
import { channaa } from '../../drivers/boards/channaa/index.js';
import { boardRig } from '../support/board-rig.js';
import {
  addNeighbour,
  expectRefusedUnsent,
  ignoreCommand,
  lines,
  loseAcknowledge,
  raw,
} from './byvac-channaa-support.js';

const BELL = [4, 14, 14, 14, 31, 0, 4, 0];

async function started(given = {}) {
  const rig = await boardRig(channaa, { cols: 20, rows: 4, ...given });
  await rig.init();
  rig.sent.length = 0;
  return rig;
}

it('is at 0x7F, and accepts only odd addresses', () => {
  expect([channaa.defaultAddress, channaa.addressProblem(0x7f)]).toEqual([0x7f, undefined]);
  expect(channaa.addressProblem(0x7e)).toMatch(/odd/);
});

it('sets one-line mode without SetFunction, which may write the EEPROM', async () => {
  const rig = await started({ cols: 16, rows: 1 });
  await rig.restore();
  expect(rig.emulator).toMatchObject({ eepromWrites: 0, lcd: { twoLine: false, eightBit: true } });
});

it('paints with SetCursor, then CharToLCD or WriteString', async () => {
  const rig = await started();
  await rig.paint(2, 1, 'A');
  await rig.paint(3, 0, 'BC');
  expect(lines(rig)).toEqual(['', '', ' A', 'BC']);
  expect(rig.sent).toEqual([
    [0x63, 0x15],
    [0x64, 0x41],
    [0x63, 0x54],
    [0x76, 0x42, 0x43],
  ]);
});

it('sends a row of 40, or a glyph, in one transfer', async () => {
  const rig = await started({ cols: 40, rows: 2 });
  await rig.paint(0, 0, 'x'.repeat(40));
  await rig.run(rig.driver.defineGlyph(7, BELL));
  expect([lines(rig)[0], rig.emulator.lcd.glyph(7)]).toEqual(['x'.repeat(40), BELL]);
  expect(rig.sent.map((bytes) => bytes.length)).toEqual([2, 41, 10]);
});

it('sets power and cursor with DisplayON_OFF, and sends nothing for a backlight', async () => {
  const rig = await started();
  await rig.run(rig.driver.apply({ ...rig.settings, backlight: false }, rig.settings));
  await rig.run(rig.driver.apply({ ...rig.settings, power: false, cursor: 'blink' }, rig.settings));
  expect(rig.emulator).toMatchObject({ showing: false, lcd: { blinkOn: true } });
  expect(rig.sent).toEqual([[0x6c, 0x09]]);
});

it.each([
  ['41 characters', [0x76, ...Array(41).fill(0x41)]],
  ['a command that was cut off', [0x66, 1, 1]],
  ['line 0', [0x66, 0, 1, 1]],
  ['SetFunction with four lines', [0x6f, 0x28]],
  ['an unknown command', [0x78]],
])('has an emulator that reports %s', async (_, bytes) => {
  const rig = await started();
  await raw(rig, bytes);
  expect(rig.emulator.lcd.violations.splice(0)).toEqual([expect.stringMatching(/malformed/)]);
});

it('shifts, homes and clears', async () => {
  const rig = await started({ cols: 16, rows: 2 });
  await rig.paint(0, 0, 'ab');
  await rig.command('shift', { target: 'display', direction: 'right' });
  await rig.command('shift', { target: 'cursor', direction: 'left' });
  expect([lines(rig)[0], rig.emulator.lcd.address]).toEqual([' ab', 1]);
  await rig.command('home');
  expect(lines(rig)[0]).toBe('ab');
  await rig.command('clear');
  expect(lines(rig)).toEqual(['', '']);
});

it('passes an instruction on, and waits for a slow one', async () => {
  const rig = await started();
  await rig.paint(0, 0, 'old');
  await rig.command('instruction', { byte: 0x01 });
  await rig.paint(1, 0, 'new');
  expect(lines(rig)).toEqual(['', 'new', '', '']);
});

it('copies, deletes and pastes', async () => {
  const rig = await started();
  await rig.paint(2, 0, 'keep this text');
  await rig.command('copy', { row: 2, col: 5, length: 4 });
  await rig.command('delete', { row: 2, col: 5, length: 4 });
  await rig.command('paste', { row: 1, col: 2 });
  expect(lines(rig)).toEqual(['', '  this', 'keep      text', '']);
  expect(rig.sent).toContainEqual([0x66, 3, 6, 4]);
});

it('deletes on the last row of a 16x4 once the LCD type is set', async () => {
  const rig = await started({ cols: 16 });
  await rig.paint(3, 0, 'abcdef');
  await rig.command('set-lcd-type', { cols: 16 });
  await rig.command('delete', { row: 3, col: 0, length: 2 });
  expect(lines(rig)[3]).toBe('  cdef');
});

it('deletes in the right half of a split 16x1', async () => {
  const rig = await started({ cols: 16, rows: 1, split: true });
  await rig.paint(0, 8, 'abc');
  await rig.command('delete', { row: 0, col: 9, length: 1 });
  expect(lines(rig)).toEqual(['        a c']);
});

it('reads the cursor, its character and both memories, and leaves the cursor where it was', async () => {
  const rig = await started();
  await rig.run(rig.driver.defineGlyph(1, BELL));
  await rig.paint(3, 0, 'xy\xdf');
  await rig.command('move-cursor', { row: 3, col: 2 });
  expect(await rig.command('read-character')).toEqual({ code: 0xdf });
  expect((await rig.command('read-ram', { memory: 'ddram', offset: 0x54, length: 2 })).data).toEqual([
    0x78, 0x79,
  ]);
  expect((await rig.command('read-ram', { memory: 'cgram', offset: 8, length: 8 })).data).toEqual(BELL);
  expect(await rig.command('self-test')).toEqual({ passed: true });
  expect(await rig.command('read-cursor')).toEqual({ address: 0x56, row: 3, col: 2 });
});

it.each([0x31, 0x62, 0x63, 0xe2])('accepts a reply from 0x31 that starts with %i', async (sender) => {
  const rig = await started({ address: 0x31 });
  rig.emulator.read = () => Uint8Array.of(sender, 0x41);
  expect(await rig.command('read-cursor')).toMatchObject({ row: 1, col: 1 });
});

it.each([
  [[0x00, 0x00], /not with its address/],
  [[0xfe, 0x7f], /reads back as 127/],
])('fails the self-test on the reply %j', async (reply, message) => {
  const rig = await started();
  rig.emulator.read = () => Uint8Array.from(reply);
  await expect(rig.command('self-test')).rejects.toThrow(message);
});

it('starts with the saved function, modes and glyphs, which a restore then overrides', async () => {
  const rig = await started({ settings: { cursor: 'underline' } });
  await rig.run(rig.driver.defineGlyph(2, BELL.toReversed()));
  await rig.command('save-glyph', { slot: 2 });
  await rig.command('save-glyph', { slot: 3, rows: BELL });
  await rig.command('set-function', { lines: 1, tallFont: true });
  await rig.command('set-entry-mode', { increment: false, shiftDisplay: true });
  await rig.command('save-settings');
  rig.emulator.powerCycle();
  const { lcd } = rig.emulator;
  expect(rig.sent).toContainEqual([0x6f, 0x34]);
  expect(lcd).toMatchObject({ twoLine: false, increment: false, autoShift: true, cursorOn: true });
  expect([lcd.glyph(2), lcd.glyph(3)]).toEqual([BELL.toReversed(), BELL]);
  await rig.restore();
  await rig.paint(1, 0, 'right');
  expect(lines(rig)[1]).toBe('right');
});

it('moves to another address for good', async () => {
  const rig = await started();
  await rig.command('set-address', { address: 0x31, permanent: true });
  rig.emulator.powerCycle();
  await rig.paint(0, 0, 'moved');
  expect([rig.sent[0], lines(rig)[0]]).toEqual([[0x72, 0x62], 'moved']);
  expect(rig.link).toMatchObject({ address: 0x31, fallback: undefined });
});

it('refuses an address that is in use', async () => {
  const rig = await started();
  addNeighbour(rig, 0x27);
  await expectRefusedUnsent(rig, 'set-address', { address: 0x27 }, 'address-in-use');
});

it('stays put until an adapter that is slow to move has moved', async () => {
  const rig = await started();
  ignoreCommand(rig, 0x72);
  await expect(rig.command('set-address', { address: 0x31 })).rejects.toMatchObject({
    code: 'verify-failed',
  });
  expect(rig.link).toMatchObject({ address: 0x7f, fallback: 0x31 });
});

it('finds an adapter that moved although the transfer failed', async () => {
  const rig = await started();
  loseAcknowledge(rig, 0x72);
  await expect(rig.command('set-address', { address: 0x31 })).rejects.toMatchObject({ code: 'no-answer' });
  await rig.run(rig.link.locate());
  expect(rig.link.address).toBe(0x31);
});

it.each([
  ['set-address', { address: 0x30 }],
  ['set-address', { address: 0x31, permanent: false }],
  ['instruction', { byte: 0x28 }],
  ['set-function', { lines: 2, tallFont: true }],
  ['move-cursor', { row: 2, col: 0 }],
  ['paste', { row: 3, col: 0 }],
  ['delete', { row: 0, col: 20, length: 1 }],
  ['copy', { row: 0, col: 30, length: 11 }],
  ['read-ram', { memory: 'cgram', offset: 60, length: 5 }],
])('refuses %s %j before it sends a byte', async (name, args) => {
  await expectRefusedUnsent(await started({ cols: 40, rows: 2 }), name, args);
});
