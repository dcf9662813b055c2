import { describe, expect, test } from 'vitest';
import { everyInterface, readable, trimmed } from './bv4618-rigs.js';

describe.each(everyInterface)('BV4618 commands on %s', (_, start) => {
  const print = (rig, text) => rig.command('write-data', { data: [...Buffer.from(text)] });

  test.each([
    ['move-cursor', { direction: 'up' }, 0x05],
    ['move-cursor', { direction: 'up', count: 9 }, 0x05],
    ['move-cursor', { direction: 'down', count: 2 }, 0x59],
    ['move-cursor', { direction: 'left', count: 3 }, 0x42],
    ['move-cursor', { direction: 'right' }, 0x46],
    ['move-to', { row: 2, col: 1 }, 0x15],
    ['home', {}, 0x00],
    ['line-feed', {}, 0x19],
    ['instruction', { byte: 0x8a }, 0x0a],
  ])('%s %o moves the cursor from row 1, column 5', async (name, args, address) => {
    const rig = await start();
    await rig.paint(1, 5, '');
    await rig.command(name, args);
    expect(rig.emulator.lcd.address).toBe(address);
  });

  test('carriage-return goes to the first column', async () => {
    const rig = await start();
    await rig.paint(3, 5, '');
    await rig.command('carriage-return');
    expect(rig.emulator.lcd.address).toBe(0x54);
  });

  test('move-to reaches the right half of a split 16x1, and refuses a cell off the glass', async () => {
    const rig = await start({ cols: 16, rows: 1, split: true });
    await expect(rig.command('move-to', { row: 1, col: 0 })).rejects.toThrow('off this 16x1');
    await expect(rig.command('move-to', { row: 0, col: 16 })).rejects.toThrow('off this 16x1');
    expect(rig.sent).toEqual([]);
    await rig.command('move-to', { row: 0, col: 9 });
    await print(rig, 'x');
    expect(trimmed(rig)).toEqual(['         x']);
  });

  test.each([
    ['clear-line', { part: 'right' }, ['top', 'ab']],
    ['clear-line', { part: 'left' }, ['top', '   de']],
    ['clear-line', { part: 'all' }, ['top', '']],
    ['clear', {}, ['', '']],
    ['instruction', { byte: 1 }, ['', '']],
  ])('%s %o erases', async (name, args, lines) => {
    const rig = await start({ rows: 2 });
    await rig.paint(0, 0, 'top');
    await rig.paint(1, 0, 'abcde');
    await rig.paint(1, 2, '');
    await rig.command(name, args);
    expect(trimmed(rig)).toEqual(lines);
  });

  test('set-size and set-scrolling change wrapping, until init', async () => {
    const rig = await start();
    await rig.command('set-size', { rows: 2, cols: 3 });
    await rig.command('set-scrolling', { enabled: true });
    await print(rig, 'abcdefg');
    expect(trimmed(rig)).toEqual(['def', 'g', '', '']);
    await rig.init();
    expect(rig.emulator.screen).toMatchObject({ lines: 4, cols: 20, scrolls: false });
  });

  test('set-line-start moves a line', async () => {
    const rig = await start();
    await rig.command('set-line-start', { row: 1, address: 0x44 });
    await rig.paint(1, 0, 'x');
    expect(trimmed(rig)[1]).toBe('    x');
  });

  test('write-data fills the glass without overrunning the buffer', async () => {
    const rig = await start();
    await print(rig, '#'.repeat(80));
    expect(rig.glass().join('')).toBe('#'.repeat(80));
  });

  test('set-debounce outlives a repair', async () => {
    const rig = await start();
    await rig.command('set-debounce', { value: 90 });
    expect(rig.emulator.debounce).toBe(90);
    await rig.restore();
    expect(rig.emulator.debounce).toBe(90);
  });

  test.each([1, 255, 999, 2300])('a delay of %i ms holds the writes after it', async (durationMs) => {
    const rig = await start();
    const startedMs = rig.clock.now();
    await rig.command('delay', { durationMs });
    await print(rig, '#'.repeat(80));
    expect(rig.clock.now() - startedMs).toBeGreaterThan(durationMs);
    expect(rig.emulator.busyUntilMs - startedMs).toBeGreaterThan(durationMs);
    expect(rig.glass().join('')).toBe('#'.repeat(80));
  });

  test('set-address stores the 8-bit form, and refuses a temporary address', async () => {
    const rig = await start();
    const temporary = rig.command('set-address', { address: 0x21, permanent: false });
    await expect(temporary).rejects.toMatchObject({ code: 'not-supported' });
    expect(rig.sent).toEqual([]);
    rig.emulator.faults['half-received command'](() => 0);
    await rig.command('set-address', { address: 0x21 });
    expect(rig.emulator).toMatchObject({ eeprom: { address: 0x42 }, eepromWrites: 1 });
  });

  test.each(['reset', 'factory-reset'])('%s restarts the board, and init brings it back', async (name) => {
    const rig = await start();
    await rig.command(name);
    expect(rig.emulator.screen).toMatchObject({ lines: 2, cols: 16, scrolls: true });
    await rig.init();
    await rig.paint(3, 0, 'back');
    expect(trimmed(rig)).toEqual(['', '', '', 'back']);
  });
});

describe.each(readable)('BV4618 queries on %s', (_, start) => {
  test('info gives the ID and the firmware', async () => {
    const rig = await start();
    expect(await rig.command('info')).toEqual({ id: 4618, firmware: '1.7' });
  });

  test('key-count counts the buffer, and clear-keys empties it', async () => {
    const rig = await start();
    for (let n = 0; n < 20; n++) rig.emulator.press(0xee);
    expect(await rig.command('key-count')).toEqual({ count: 16 });
    await rig.command('clear-keys');
    expect(await rig.command('key-count')).toEqual({ count: 0 });
  });
});
