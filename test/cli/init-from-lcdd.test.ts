import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadConfig, resolveConfig } from '../../config/load.js';
import { parseYaml } from '../../config/yaml.js';
import { Failure } from '../../server/cli/failure.js';
import { init } from '../../server/cli/setup/init/init.js';
import { convert } from '../../server/cli/setup/init/lcdd/convert.js';
import { lcdprocDaemon, screen } from '../lcdproc/rig.js';
import { scratchDir } from '../support/daemon.js';
import { rows } from '../support/glass.js';

/** Settings are parted by commas and blanks here, and by lines in the file. */
const conf = (driver, settings, server = '', more = '') =>
  `[server], Driver=${driver}, ${server}, [${driver}], ${settings}, ${more}`.replaceAll(', ', '\n');

function imported(text, given = {}) {
  const result = convert(text, { id: 'lcd', ...given });
  const document = parseYaml(result.text).value;
  const left = Object.fromEntries(result.left.map(({ name, why }) => [name, why]));
  return { ...result, document, left, listener: resolveConfig(document).lcdproc[0] };
}

const I2C = 'ConnectionType=i2c, Device=/dev/i2c-1, Port=0x27, Size=16x2';
const USUAL = `${I2C}, i2c_line_RS=0x01, i2c_line_RW=0x02, i2c_line_EN=0x04, i2c_line_D4=0x10, i2c_line_D5=0x20, i2c_line_D6=0x40, i2c_line_D7=0x80, Backlight=yes`;
const PLATE = 'ConnectionType=piplate, Device=/dev/i2c-1, Port=0x20, Size=16x2, Keypad=yes';
const LCDD_PINS = { rs: 4, rw: 5, e: 6, d4: 0, d5: 1, d6: 2, d7: 3 };

/** A daemon on the imported config, with its listener on a free port. */
function started(text) {
  const { displays, lcdproc } = imported(text).document;
  return lcdprocDaemon({ ...lcdproc, port: 0 }, displays.lcd);
}

describe('the display', () => {
  test.each([
    [`${USUAL}, i2c_line_BL=0x08, BacklightInvert=yes`, { pins: 'common', invertBacklight: false }],
    [`${USUAL}, i2c_line_BL=8`, { pins: 'common', invertBacklight: true }],
    [`${USUAL}, i2c_line_BL=0x80, BacklightInvert=yes`, { pins: 'common', invertBacklight: false }],
    [`${I2C}, Backlight=yes`, { pins: { ...LCDD_PINS, backlight: 7 }, invertBacklight: true }],
    [`${I2C}, i2c_line_RW=0`, { pins: { ...LCDD_PINS, rw: undefined } }],
    [
      'ConnectionType=raspberrypi, Backlight=yes, pin_EN=4',
      { pins: { rs: 7, e: 4, d4: 25, d5: 24, d6: 23, d7: 18, backlight: 17 } },
    ],
    [
      'ConnectionType=raspberrypi, Size=40x4, vspan=2,2',
      { pins: { rs: 7, e: 8, d4: 25, d5: 24, d6: 23, d7: 18, e2: 22 } },
    ],
    [
      'ConnectionType=gpio, pin_RS=532, pin_EN=533, pin_D4=518, pin_D5=525, pin_D6=531, pin_D7=538',
      { pins: { rs: 20, e: 21, d4: 6, d5: 13, d6: 19, d7: 26 } },
    ],
  ])('is wired as in %s', (settings, expected) => {
    const { options } = imported(conf('hd44780', settings)).display;
    expect(options).toEqual({ ...options, ...expected });
  });

  test('gets its bus, address, size, ROM and timing, however the file is spelt', () => {
    const text =
      '[SERVER]\r\n driver = hd44780 # mine\r\n[HD44780]\r\nconnectiontype="I2C"\r\ndevice=/dev/i2c-0;x\r\n[hd44780]\r\nPORT=077\r\nSize=20X2\r\nCharMap=hd44780_euro\r\nDelayMult=2\r\nRefreshDisplay=5';
    const { display, left } = imported(text);
    expect(display).toMatchObject({
      bus: '/dev/i2c-0',
      address: 0x3f,
      geometry: { cols: 20, rows: 2 },
      rom: { name: 'a02' },
      timing: { margin: 2 },
      repairMs: 5000,
    });
    expect(left).toEqual({});
  });

  test('takes the command line over the file, and says so', () => {
    const given = { driver: 'hd44780', bus: 'virtual', address: '0x3f', size: '20x4' };
    const { display, left } = imported(conf('curses', '', '', `[hd44780], ${I2C}`), given);
    expect(display).toMatchObject({ bus: 'virtual', address: 0x3f, geometry: { rows: 4 } });
    expect(Object.keys(left)).toEqual(['Driver', 'Device', 'Port', 'Size']);
  });

  test.each([
    [
      'MtxOrb',
      'Device=/dev/ttyUSB0, Contrast=1000, Brightness=5, Speed=9600',
      { options: { baudRate: 9600, keyLayout: 'none' }, initial: { contrast: 63, brightness: 1 } },
    ],
    ['MtxOrb', 'Device=/dev/ttyACM0, Size=16x2', { options: { dialect: 'adafruit' } }],
    ['MtxOrb', 'Type=vkd, Contrast=100', { bus: '/dev/lcd', options: { displayType: 'vfd' } }],
    [
      'CFontzPacket',
      'Model=635, Contrast=350, Brightness=500',
      { geometry: { rows: 4 }, rom: { name: 'ks0073' }, initial: { contrast: 22, brightness: 50 } },
    ],
  ])('follows %s with %s', (driver, settings, expected) => {
    expect(imported(conf(driver, settings)).display).toMatchObject(expected);
  });
});

describe('[server]', () => {
  test('gives the listener, the rotation and the backlight', () => {
    const server =
      'Bind=0.0.0.0, Port=13667, FrameInterval=62500, WaitTime=2.5, AutoRotate=no, Heartbeat=off, Backlight=off';
    const { display, listener, left } = imported(conf('CFontzPacket', '', server));
    expect(listener).toMatchObject({
      host: '0.0.0.0',
      port: 13_667,
      tickMs: 63,
      heartbeat: 'off',
      clientBacklight: false,
    });
    expect([display.rotation, display.initial.backlight, left]).toEqual([
      { turnMs: 2500, hold: true },
      false,
      {},
    ]);
  });

  test('puts Hello and GoodBye on the display as they were written', async () => {
    const t = await started(
      conf('hd44780', I2C, 'Hello="  {{ a }}: #1", Hello=007, GoodBye=true, GoodBye=" \\"bye\\""'),
    );
    await t.clock.advance(500);
    expect(t.glass()).toEqual(rows('16x2', '  {{ a }}: #1', '007'));
    await t.stop();
    expect(t.glass()).toEqual(rows('16x2', 'true', ' "bye"'));
  });

  test('has no idle screen if the server screen was blank', () => {
    expect(imported(conf('hd44780', I2C, 'ServerScreen=blank')).display.idle).toBeUndefined();
  });
});

describe('keys', () => {
  async function heard(text, reserved, codes) {
    const t = await started(text);
    const { send } = await t.client(`client_add_key ${reserved}`, ...screen('a'));
    for (const [keypad, code] of codes) {
      t.keypad(keypad).press(code);
      await t.clock.advance(400);
    }
    return send();
  }

  test('reach a client under the names that LCDd gave them', async () => {
    const text = conf(
      'MtxOrb',
      'Device=/dev/ttyUSB0, KeyMap_A=Enter, KeyMap_B=2, KeyMap_C=F1, KeyMap_Y=Up',
      'Driver=linux_input',
      '[linux_input], Device=/dev/input/event3, key=0x1e,Play',
    );
    const codes = [...Array.from('ABCY', (letter) => [0, letter.charCodeAt(0)]), [1, 30]];
    expect(await heard(text, 'Enter 2 F1 Up Play', codes)).toEqual(
      ['Enter', '2', 'F1', 'Up', 'Play'].map((key) => `key ${key}`),
    );
  });

  test('keep their parts in the menu', async () => {
    const keys = 'KeyDirect_1=Enter, KeyDirect_2=Plus, KeyDirect_3=Minus, KeyDirect_5=Right';
    const t = await started(
      conf(
        'hd44780',
        `${PLATE}, ${keys}`,
        '',
        '[menu], MenuKey=Enter, EnterKey=Right, UpKey=Plus, DownKey=Minus',
      ),
    );
    const { send } = await t.client('menu_add_item "" one action One', 'menu_add_item "" two action Two');
    await t.press(['Select', 'Right', 'Minus', 'Right']);
    expect(await send()).toContain('menuevent select two');
  });
});

describe('what is not carried over', () => {
  test('is named, with a reason of its own', () => {
    const server = `Driver=lirc, Bind=pi.local, Port=8420, WaitTime=soon, Hello=${'x'.repeat(17)}, NextScreenKey=Down, Colour=red, GoodBye="open`;
    const { left, text } = imported(
      conf(
        'hd44780',
        `${I2C}, Size=8x2, CharMap=upd16314, Contrast=5, KeyMatrix_1_1=Up, OutputPort=no`,
        server,
        '[MtxOrb], Size=1x1',
      ),
    );
    expect(Object.keys(left)).toEqual([
      'Driver',
      'Bind',
      'Port',
      'WaitTime',
      'Hello',
      'NextScreenKey',
      'Colour',
      'GoodBye',
      'Size',
      'CharMap',
      'Contrast',
      'KeyMatrix_1_1',
    ]);
    expect(new Set(Object.values(left)).size).toBe(12);
    expect(text).toContain('#   Hello (line 7): Only its first 16 characters fit.');
  });

  test.each([
    [conf('imon', ''), /no driver for LCDd's "imon".*hd44780, MtxOrb and CFontzPacket/],
    [conf('hd44780', 'Size=20x4'), /ConnectionType "4bit".*i2c, piplate/],
    [conf('hd44780', 'ConnectionType=i2c, Port=0xa0'), /PCA9554/],
    [conf('hd44780', `${I2C}, i2c_line_RS=3`), /i2c_line_RS must be a mask/],
    [conf('hd44780', 'ConnectionType=i2c, Size=16x3'), /1, 2 or 4 rows/],
    [conf('CFontzPacket', 'Model=632'), /Model must be one of/],
    ['[server]\nPort=1', /no Driver line/],
    ['displays:\n  lcd: {}', /not an LCDd.conf/],
  ])('stops the import if the display could not work: %j', (text, message) => {
    expect(() => imported(text)).toThrow(message);
  });
});

test('any file gives a config that loads, or a plain refusal', () => {
  const one = (words) => fc.constantFrom(...words.split(' '));
  const value = fc.oneof(
    one(
      'yes no 0 1 0x08 0x80 0x27 -1 0.01 1e9 99999999999 20x4 8x1 /dev/i2c-1 Up Enter null ~ << __proto__ "#" "*" "\\n" 28,Up',
    ),
    fc.string({ unit: 'binary', maxLength: 6 }),
  );
  const lines = (names) =>
    fc
      .array(
        fc.tuple(one(names), value).map((pair) => pair.join('=')),
        { maxLength: 6 },
      )
      .map((all) => all.join('\n'));
  const driver = fc.constantFrom(
    ['hd44780', I2C],
    ['hd44780', PLATE],
    ['hd44780', 'ConnectionType=gpio'],
    ['MtxOrb', ''],
    ['CFontzPacket', ''],
  );
  const own = lines(
    'Backlight BacklightInvert i2c_line_BL i2c_line_RW pin_BL Contrast Brightness Speed DelayMult RefreshDisplay CharMap KeyMap_A KeyMap_B KeyDirect_1 KeyDirect_2',
  );
  const server = lines(
    'Hello GoodBye Bind Port WaitTime FrameInterval AutoRotate Backlight Heartbeat ServerScreen',
  );
  let loaded = 0;
  const property = fc.property(
    driver,
    own,
    server,
    lines('MenuKey EnterKey UpKey DownKey'),
    ([name, usual], settings, ofServer, menu) => {
      try {
        imported(conf(name, `${usual}\n${settings}`, ofServer, `[menu]\n${menu}`));
        loaded++;
      } catch (error) {
        // Only wiring may stop an import.
        expect([error instanceof Failure, error.message]).toEqual([
          true,
          expect.stringMatching(/pin_BL|\.pins\./),
        ]);
      }
    },
  );
  fc.assert(property, { seed: 7, numRuns: 60 });
  expect(loaded).toBeGreaterThan(45);
});

test('the command writes the file and says what to do, or writes nothing', async () => {
  const [from, file] = ['LCDd.conf', 'lcdhub.yaml'].map((name) => join(scratchDir(), name));
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  await expect(init(file, { id: 'lcd', from })).rejects.toThrow(/^--from: cannot read .*no such file/);
  writeFileSync(from, conf('imon', ''));
  await expect(init(file, { id: 'lcd', from })).rejects.toThrow('Nothing was written.');
  expect(existsSync(file)).toBe(false);

  writeFileSync(from, conf('hd44780', I2C, 'Hello=Grüße, User=nobody'), 'latin1');
  await init(file, { id: 'lcd', from });
  expect(write.mock.calls.join('')).toMatch(
    /16x2 PCF8574 backpack on \/dev\/i2c-1 at 0x27.*Not carried over:\n {2}User \(line 4\).*disable --now lcdproc/s,
  );
  expect([readFileSync(file, 'utf8'), loadConfig({ file, env: {} }).warnings]).toEqual([
    expect.stringContaining('- Grüße'),
    [],
  ]);
});
