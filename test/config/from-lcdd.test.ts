import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadConfig, resolveConfig } from '../../config/load.js';
import { onBus, scratchDir, testDaemon } from '../support/daemon.js';

function load(text) {
  const file = join(scratchDir(), 'config');
  writeFileSync(file, text);
  return loadConfig({ file, env: {} });
}

function problemsOf(display) {
  try {
    resolveConfig({ displays: { lcd: display } });
    return [];
  } catch (error) {
    return error.message.split('\n');
  }
}

test.each([
  '# A comment\n[server]\nDriver=hd44780\nHello="a: b"\n\n[hd44780]\nSize=20x4\n',
  '[Server]\r\n\tDriver = MtxOrb\r\n',
  '[HD44780]\nConnectionType=i2c',
])('LCDd.conf is pointed to the import, not to its indentation: %j', (text) => {
  expect(() => load(text)).toThrow(/^\S+:1: this is LCDd's config[^\n]*lcdhub init --from[^\n]*$/);
});

test("a config that only shows LCDd's words is read", () => {
  const text =
    'displays:\n  lcd:\n    driver: pcf8574\n    bus: virtual\n    size: 16x2\n    idle: |\n      [server]\n      load=1\n';
  expect(load(text).displays).toHaveLength(1);
});

describe('pins given as masks', () => {
  const bits = { rs: 0, rw: 1, e: 2, backlight: 3, d4: 4, d5: 5, d6: 6, d7: 7 };

  test.each(['pcf8574', 'mcp23008'])('are each told their bit, on a %s', (driver) => {
    const pins = Object.fromEntries(
      Object.entries(bits).map(([name, bit]) => [name, `0x${(1 << bit).toString(16)}`]),
    );
    const cures = problemsOf(onBus(driver, '16x2', { pins })).map((line) =>
      /pins\.(\w+): .*mask.* Write (\d)\.$/.exec(line)?.slice(1),
    );
    expect(Object.fromEntries(cures)).toEqual(
      Object.fromEntries(Object.entries(bits).map(([name, bit]) => [name, `${bit}`])),
    );
  });

  test('leave the numbers beside them alone', () => {
    expect(problemsOf(onBus('pcf8574', '16x2', { pins: { ...bits, d4: '0x10' } }))).toEqual([
      'displays.lcd.pins.d4: 0x10 looks like a mask, but a pin is the number of its bit, from 0 to 7. Write 4.',
    ]);
  });

  test('are known on a matrix keypad too', () => {
    const keypad = {
      driver: 'matrix',
      address: 0x20,
      size: '4x4',
      rowPins: [1, 2, 4, 8],
      colPins: [16, 32, 64, 128],
    };
    const cures = problemsOf(onBus('pcf8574', '16x2', { keypad })).map(
      (line) => /Write (\d)\.$/.exec(line)?.[1],
    );
    expect(cures).toEqual([...'01234567']);
  });

  test('are not suspected on GPIO, where 16 is a pin', () => {
    expect(
      problemsOf(onBus('gpio', '16x2', { pins: { rs: 1, e: 2, d4: 4, d5: 8, d6: 16, d7: 32 } })),
    ).toEqual([]);
  });
});

describe('the backlight, contrast and brightness of the config', () => {
  const lcd = (more) => ({ displays: { lcd: onBus('crystalfontz', '16x2', more) } });
  const settingsOf = async (t) => (await t.call('GET', '~')).settings;

  test('reach the board, and follow an edit unless a client has changed them', async () => {
    const t = await testDaemon(lcd({ contrast: 29, brightness: 40, backlight: false }));
    await t.write('PATCH', '~/settings', { brightness: 100 });
    expect([t.emulator().contrast, (await settingsOf(t)).backlight]).toEqual([29, false]);
    await t.reload(lcd({ contrast: 10, brightness: 50 }));
    expect(await settingsOf(t)).toMatchObject({ contrast: 10, brightness: 100, backlight: true });
  });

  test('count when they are added to a display that has been running', async () => {
    const t = await testDaemon(lcd({}));
    await t.reload(lcd({ brightness: 50, backlight: false }));
    expect(await settingsOf(t)).toMatchObject({ brightness: 50, backlight: false });
  });

  test('are refused on a board that lacks them', () => {
    expect(problemsOf(onBus('pcf8574', '16x2', { contrast: 9 }))).toEqual([
      'displays.lcd.contrast: this pcf8574 has no contrast control. Remove the setting.',
    ]);
  });
});
