import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parseYaml } from '../../config/yaml.js';
import { convert } from '../../server/cli/setup/init/lcdd/convert.js';
import { lcdprocDaemon, openClient, screen, widgets } from '../lcdproc/rig.js';
import { emulateBoard } from '../stand-in/board.js';
import { I2cStandIn } from '../stand-in/i2c.js';
import { PtyStandIn } from '../stand-in/pty.js';
import { lcdhub } from '../support/process.js';
import { eventually, installed, scratchFile, startLcddOn } from './lcdproc-programs.js';

const sample = () => gunzipSync(readFileSync(installed('/usr/share/doc/lcdproc/LCDd.conf.gz'))).toString();
const linesOf = (settings) =>
  Object.entries(settings)
    .map(([name, value]) => `${name}=${value}\n`)
    .join('');

/** Debian's sample as its owner would edit it. The first line with a name is the one that counts. */
const edited = (driver, settings) =>
  sample()
    .replace(/^Driver=.*/m, `Driver=${driver}`)
    .replace(`\n[${driver}]\n`, `$&${linesOf(settings)}`);

function daemonFor(conf) {
  const { displays, lcdproc } = parseYaml(convert(conf, { id: 'lcd' }).text).value;
  return lcdprocDaemon({ ...lcdproc, port: 0 }, displays.lcd);
}

describe("Debian's sample LCDd.conf", () => {
  it.each([
    ['hd44780', { ConnectionType: 'i2c' }, 'pcf8574'],
    ['hd44780', { ConnectionType: 'i2c', Device: '/dev/i2c-1', Port: '0x3f', Backlight: 'yes' }, 'pcf8574'],
    ['hd44780', { ConnectionType: 'piplate', Size: '16x2', Keypad: 'yes' }, 'adafruit-plate'],
    ['hd44780', { ConnectionType: 'raspberrypi', Backlight: 'yes' }, 'gpio'],
    ['hd44780', { ConnectionType: 'raspberrypi', Size: '40x4', vspan: '2,2' }, 'gpio'],
    ['hd44780', { ConnectionType: 'gpio' }, 'gpio'],
    ['MtxOrb', {}, 'matrix-orbital'],
    ['MtxOrb', { Type: 'vfd' }, 'matrix-orbital'],
    ['MtxOrb', { Type: 'lcd', Device: '/dev/ttyACM0', Size: '16x2' }, 'matrix-orbital'],
    ...[533, 631, 633, 635].map((Model) => ['CFontzPacket', { Model }, 'crystalfontz']),
  ])("with %s and %j shows a client's text", async (driver, settings, board) => {
    const conf = edited(driver, settings);
    const t = await daemonFor(conf);
    await t.client(...screen('Hello'));
    const { board: used, rotation } = t.config.displays[0];
    expect([t.top().slice(0, 6), used.name, rotation.turnMs]).toEqual(['Hello ', board, 5000]);
    // Each of the sample's settings is known by name.
    expect(convert(conf, { id: 'lcd' }).left.filter(({ why }) => /no such setting/.test(why))).toEqual([]);
  });

  it('goes through the command line: check points to the import, and passes what it writes', async () => {
    const run = (...args) => lcdhub(args, {}).exited;
    const from = scratchFile('LCDd.conf', sample());
    const file = `${from}.yaml`;
    for (const args of [
      ['check', from],
      ['serve', '--config', from],
    ])
      expect((await run(...args)).stderr).toMatch(/^[^\n]*lcdhub init --from[^\n]*\n$/);
    expect(await run('init', file, '--from', from)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('"curses"'),
    });
    expect((await run('init', file, '--from', from, '--driver', 'MtxOrb')).stdout).toContain(
      'Not carried over:',
    );
    expect((await run('check', file)).code).toBe(0);
  });
});

/** LCDd drives an emulator that is wired as the imported config says. So the two read the file alike. */
describe('LCDd itself, on the board of the imported config', () => {
  async function lcddOnImported(driver, settings) {
    const conf = `[server]\nDriver=${driver}\n[${driver}]\n${linesOf(settings)}`;
    const { board, geometry, options, address, initial } = convert(conf, { id: 'lcd' }).display;
    const size = `${geometry.cols}x${geometry.rows}`;
    const { emulator, glass } = await emulateBoard(board.name, { size, options, address });
    // The board has had power since boot. LCDd can start within the LCD's 40 ms reset, and does not wait for it.
    emulator.lcd.busyUntilMs = -Infinity;
    const standIn = await (board.bus === 'i2c' ? I2cStandIn.start() : PtyStandIn.start(emulator));
    onTestFinished(() => standIn.stop());
    if (board.bus === 'i2c') standIn.addBus(1).plug(emulator);
    const port = await startLcddOn(driver, { Device: standIn.path, ...settings }, standIn.env);
    const client = await eventually(() => openClient(port));
    await client.send('hello', 'screen_add s', ...widgets('string 1 1 Hello'));
    const shown = () => eventually(() => expect(glass()[0]).toContain('Hello'));
    return { conf, emulator, client, initial, shown };
  }

  const i2c = { ConnectionType: 'i2c', Device: '/dev/i2c-1', Port: '0x27', Size: '16x2', Backlight: 'yes' };
  const masks = Object.fromEntries(
    'RS RW EN BL D4 D5 D6 D7'.split(' ').map((line, bit) => [`i2c_line_${line}`, 1 << bit]),
  );

  it.each([i2c, { ...i2c, ...masks }, { ...i2c, ...masks, BacklightInvert: 'yes' }])(
    'shows text and switches the backlight with %j',
    async (settings) => {
      const { emulator, client, shown } = await lcddOnImported('hd44780', settings);
      await shown();
      await eventually(() => expect(emulator.backlight).toBe(true));
      await client.send('backlight off');
      await eventually(() => expect(emulator.backlight).toBe(false));
    },
  );

  it("gives the plate's buttons the same names", async () => {
    const names = ['K1', 'K2', 'K3', 'K4', 'K5'];
    const keys = Object.fromEntries(names.map((name, index) => [`KeyDirect_${index + 1}`, name]));
    const { conf, emulator, client } = await lcddOnImported('hd44780', {
      ...i2c,
      ConnectionType: 'piplate',
      Port: '0x20',
      Keypad: 'yes',
      ...keys,
    });
    await client.send(`client_add_key -exclusively ${names.join(' ')}`);
    const { map } = convert(conf, { id: 'lcd' }).display.keypads[0];
    for (const [code, name] of Object.entries(map)) {
      emulator.press(Number(code), 400);
      await client.until(`key ${name}`);
    }
    expect(Object.values(map).sort()).toEqual(names);
  });

  it.each([
    ['MtxOrb', { Type: 'lkd', Contrast: 700 }],
    ['CFontzPacket', { Model: 633, Contrast: 350 }],
    ['CFontzPacket', { Model: 635, Contrast: 350 }],
  ])('sets the same contrast with %s and %j', async (driver, settings) => {
    const { emulator, initial, shown } = await lcddOnImported(driver, settings);
    await shown();
    expect(Math.abs(emulator.contrast - initial.contrast)).toBeLessThanOrEqual(1);
  });
});
