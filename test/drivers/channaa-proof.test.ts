import { expect, test } from 'vitest';
import { channaa } from '../../drivers/boards/channaa/index.js';
import { ignoreCommand, lines } from './byvac-channaa-support.js';
import { startedRig } from './host-timed-rig.js';

const FAILED = { code: 'verify-failed' };
const SPAN = { row: 0, col: 5, length: 4 };
const DRAWING = [
  ['clear', {}, 0x61],
  ['home', {}, 0x62],
  ['move-cursor', { row: 1, col: 3 }, 0x63],
  ['delete', SPAN, 0x66],
  ['paste', { row: 1, col: 2 }, 0x68],
  ['save-glyph', { slot: 1, rows: [4, 14, 14, 14, 31, 0, 4, 0] }, 0x74],
];

async function showing(variant = {}) {
  const rig = await startedRig(channaa, { variant });
  await rig.paint(0, 0, 'keep this\xff text');
  await rig.command('copy', SPAN);
  return rig;
}

test.each([
  ['self-test', {}],
  ['read-cursor', {}],
  ['read-character', {}],
  ['read-ram', { memory: 'ddram', offset: 0, length: 2 }],
])('%s fails on an adapter at 0x7F that reads FF FF', async (name, args) => {
  const rig = await showing({ sender: 'silent' });
  await expect(rig.command(name, args)).rejects.toMatchObject(FAILED);
});

test('read-ram fails if the adapter falls silent half-way', async () => {
  const rig = await showing();
  const read = rig.emulator.read.bind(rig.emulator);
  let left = 2;
  rig.emulator.read = (...args) => (left-- > 0 ? read(...args) : Uint8Array.of(0xff, 0xff));
  await expect(rig.command('read-ram', { memory: 'ddram', offset: 0, length: 4 })).rejects.toMatchObject(
    FAILED,
  );
});

test.each([0x7f, 0xfe, 0xff])(
  'a solid block is still read from an adapter that signs with %i',
  async (sender) => {
    const rig = await showing({ sender });
    expect((await rig.command('read-ram', { memory: 'ddram', offset: 8, length: 3 })).data).toEqual([
      0x73, 0xff, 0x20,
    ]);
  },
);

test.each(DRAWING)('%s is verified, and fails on an adapter that ignores it', async (name, args, code) => {
  expect(await (await showing()).command(name, args)).toEqual({ verified: true });
  const rig = await showing();
  ignoreCommand(rig, code);
  await expect(rig.command(name, args)).rejects.toMatchObject(FAILED);
  expect(rig.emulator.eepromWrites).toBe(0);
});

test.each(DRAWING)(
  '%s says that it is unverified on an adapter that cannot be read',
  async (name, args, code) => {
    const rig = await showing({ sender: 'silent' });
    expect(await rig.command(name, args)).toEqual({ verified: false });
    expect(rig.sent.map(([first]) => first)).toContain(code);
  },
);

test('delete and paste fail on an adapter that counts from 0', async () => {
  const rig = await showing({ indexFromZero: true });
  await expect(rig.command('paste', { row: 1, col: 0 })).rejects.toMatchObject(FAILED);
  await expect(rig.command('delete', { row: 0, col: 4, length: 2 })).rejects.toMatchObject(FAILED);
});

test('copy leaves the cursor where it was', async () => {
  const rig = await showing();
  expect(rig.lcd.address).toBe(15);
});

test('an adapter that moves only at power-up fails set-address, and is then followed', async () => {
  const rig = await showing({ movesAtPowerUp: true });
  await expect(rig.command('set-address', { address: 0x31 })).rejects.toMatchObject(FAILED);
  rig.emulator.powerCycle();
  await rig.run(rig.link.locate());
  await rig.paint(0, 0, 'moved');
  expect([rig.link.address, lines(rig)[0]]).toEqual([0x31, 'moved']);
});
