import { describe, expect, it } from 'vitest';
import { bv4218 } from '../../drivers/boards/bv4218/index.js';
import { boardRig } from '../support/board-rig.js';
import { loseAcknowledge, raw, startedRig } from './byvac-channaa-support.js';

const press = (code) => ({ code, action: 'press' });
const release = (code) => ({ code, action: 'release' });
const taps = (...codes) => codes.flatMap((code) => [press(code), release(code)]);

it('names the keys in phone order', () => {
  expect(Array.from({ length: 12 }, (_, code) => bv4218.keyMap[code]).join('')).toBe('123456789*0#');
});

it("remaps a key as in the datasheet's example, and gives 0xFF for an empty buffer", async () => {
  const rig = await boardRig(bv4218);
  const [keyMap] = await raw(rig, [0x12], 1);
  rig.emulator.keypad.press(5, 0);
  expect(await raw(rig, [0x11], 2)).toEqual([5, 0xff]);
  await raw(rig, [0x91, keyMap + 5, 1]);
  rig.emulator.keypad.press(5, 0);
  expect(await raw(rig, [0x11], 1)).toEqual([1]);
});

describe.each([
  { stuckTopBit: false },
  { stuckTopBit: true },
  { stuckTopBit: false, preset: 'fast', options: { repeatedStart: true } },
])('the keypad with %j', ({ stuckTopBit, ...given }) => {
  const started = () => startedRig(bv4218, given, stuckTopBit);

  it('gives 16 buffered presses, 0 among them, one release each, through an init', async () => {
    const rig = await started();
    const codes = [0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 11, 0, 5];
    for (const code of [...codes, 7]) rig.emulator.press(code);
    await rig.init();
    expect(await rig.pollKeys()).toEqual(taps(...codes));
    expect(await rig.pollKeys()).toEqual([]);
  });

  it('asks for key-down only while a key may be held', async () => {
    const rig = await started();
    rig.sent.length = 0;
    expect(await rig.pollKeys()).toEqual([]);
    rig.emulator.press(0, 500);
    expect(await rig.pollKeys()).toEqual([press(0)]);
    expect(await rig.pollKeys()).toEqual([]);
    await rig.clock.advance(500);
    expect(await rig.pollKeys()).toEqual([release(0)]);
    expect(await rig.pollKeys()).toEqual([]);
    expect(rig.sent.flat()).toEqual([0x10, 0x10, 0x11, 0x13, 0x10, 0x13, 0x10, 0x13, 0x10]);
  });

  it('releases a key that gave way to another between two polls', async () => {
    const rig = await started();
    rig.emulator.press(3, 100);
    rig.emulator.press(4, 1000);
    expect(await rig.pollKeys()).toEqual([press(3)]);
    await rig.clock.advance(100);
    expect(await rig.pollKeys()).toEqual([release(3), press(4)]);
  });

  it('reads and writes the key map', async () => {
    const rig = await started();
    const codes = [...Buffer.from('123456789*0#')];
    await rig.command('write-key-map', { codes });
    expect(await rig.command('read-key-map')).toEqual({
      offset: 16,
      codes: [...codes, 12, 13, 14, 15],
      noKey: 0xff,
    });
    rig.emulator.keypad.press(11, 0);
    rig.emulator.press(0x2a);
    expect(await rig.pollKeys()).toEqual(taps(0x23, 0x2a));
  });

  it('waits for a press and gives its scan code, not its key code', async () => {
    const rig = await started();
    rig.emulator.eeprom.bytes[16 + 6] = 99;
    expect(await rig.command('read-scan-codes', { waitMs: 100 })).toEqual({ scanCodes: [] });
    rig.clock.after(3000, () => rig.emulator.press(99));
    expect(await rig.command('read-scan-codes', { waitMs: 5000 })).toEqual({ scanCodes: [6] });
    expect(await rig.pollKeys()).toEqual([]);
  });

  it('dumps the buffer without taking from it, and clears it', async () => {
    const rig = await started();
    for (const code of [7, 8]) rig.emulator.press(code);
    expect(await rig.command('dump-key-buffer')).toEqual({ count: 2, data: [7, 8, ...Array(14).fill(0)] });
    expect(rig.emulator.keypad.count).toBe(2);
    await rig.command('clear-key-buffer');
    expect(await rig.pollKeys()).toEqual([]);
  });

  it('says whether a key is down', async () => {
    const rig = await started();
    expect(await rig.command('read-key-down')).toEqual({ down: false });
    rig.emulator.press(1, 500);
    expect(await rig.command('read-key-down')).toEqual({ down: true });
  });
});

it('holds the interrupt pin low while keys wait, and sets it on command', async () => {
  const rig = await boardRig(bv4218);
  const { keypad } = rig.emulator;
  rig.emulator.press(1);
  expect(keypad.interruptHigh).toBe(false);
  await rig.pollKeys();
  expect(keypad.interruptHigh).toBe(true);
  for (const high of [false, true]) {
    await rig.command('set-interrupt-pin', { high });
    expect(keypad.interruptHigh).toBe(high);
  }
});

it('still releases a key after a bus error and a power cycle', async () => {
  const rig = await boardRig(bv4218);
  const { write } = rig.transport;
  const changes = [];
  rig.emulator.press(2, 50);
  loseAcknowledge(rig, 0x13);
  await expect(rig.run(rig.driver.keypad.poll((change) => changes.push(change)))).rejects.toThrow();
  rig.transport.write = write;
  rig.emulator.press(9);
  await rig.clock.advance(100);
  rig.emulator.powerCycle();
  await rig.init();
  expect([...changes, ...(await rig.pollKeys())]).toEqual(taps(2));
});

it('lets a sleeping board sleep, with no key left held', async () => {
  const rig = await boardRig(bv4218);
  rig.emulator.press(2, 500);
  await rig.pollKeys();
  await rig.command('sleep');
  expect([await rig.pollKeys(), rig.emulator.asleep]).toEqual([[release(2)], true]);
  await rig.init();
  await rig.clock.advance(500);
  rig.emulator.press(3);
  expect(await rig.pollKeys()).toEqual(taps(3));
});

it('invents no key from a false count, and warns only when impossible counts persist', async () => {
  const rig = await boardRig(bv4218);
  const read = rig.emulator.read.bind(rig.emulator);
  const lies = [3, 0xff, 0xff, 0xff, 0xff, 0xff];
  rig.emulator.read = (...args) =>
    rig.sent.at(-1)[0] === 0x10 ? Uint8Array.of(lies.shift()) : read(...args);
  while (lies.length > 1) expect(await rig.pollKeys()).toEqual([]);
  expect(rig.driver.warnings.messages).toEqual([]);
  await rig.pollKeys();
  expect(rig.driver.warnings.messages).toEqual([expect.stringContaining('driver: bv4208')]);
});
