import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { roms } from '../../drivers/roms.js';
import { openClient, widgets } from '../lcdproc/rig.js';
import { emulateBoard } from '../stand-in/board.js';
import { PtyStandIn } from '../stand-in/pty.js';
import { GLYPH, glassText } from '../support/glass.js';
import { eventually, startLcddOn } from './lcdproc-programs.js';

/** Gives a client of an LCDd that drives this emulator. */
async function lcddOn(emulator, driver, settings) {
  const pty = await PtyStandIn.start(emulator);
  onTestFinished(() => pty.stop());
  const started = once(pty, 'transfer');
  const port = await startLcddOn(driver, { Device: pty.path, ...settings });
  await started;
  const client = await openClient(port);
  await client.send('hello');
  return client;
}

const crystalfontz = (model, size, rom, key, outputs = []) => ({
  ...{ lcdd: 'CFontzPacket', settings: { Model: model, Reboot: 'no' } },
  ...{ driver: 'crystalfontz', options: { model }, size, rom, key, outputs },
});

it("LCDd's MtxOrb driver shows text on our emulator of Adafruit's backpack", async () => {
  const { emulator, glass } = await emulateBoard('matrix-orbital', { options: { dialect: 'adafruit' } });
  const client = await lcddOn(emulator, 'MtxOrb', { Type: 'lcd', Size: '16x2', Speed: 9600 });
  await client.send('screen_add s', ...widgets('string 1 1 Hello', 'string 12 2 there'));
  await eventually(() => expect(glass()).toEqual(['Hello'.padEnd(16), 'there'.padStart(16)]));
});

it.each([
  {
    ...{ lcdd: 'MtxOrb', settings: { Type: 'lkd', Size: '20x4', Speed: 19_200, KeyMap_B: 'Up' } },
    ...{ driver: 'matrix-orbital', options: {}, size: '20x4', rom: 'a00', key: 0x42, outputs: [0, 5] },
  },
  crystalfontz(533, '16x2', 'a00', 1),
  crystalfontz(631, '20x2', 'ks0073', 13),
  crystalfontz(633, '16x2', 'a00', 1),
  crystalfontz(635, '20x4', 'ks0073', 1, [0, 5]),
])("LCDd's $lcdd driver shows text on our emulator of $options, and hears its key", async (given) => {
  const { emulator, setup } = await emulateBoard(given.driver, given);
  const client = await lcddOn(emulator, given.lcdd, given.settings);

  const { cols, rows } = setup.geometry;
  const lines = ['Hello [$5] @LCDd', ...['2nd', '3rd', '4th'].map((row) => row.padStart(cols, '.'))].slice(
    0,
    rows,
  );
  const texts = lines.map((line, row) => `string 1 ${row + 1} {${line}}`);
  await client.send('client_add_key -exclusively Up', 'screen_add s', ...widgets(...texts));
  const glass = () => glassText(emulator, { geometry: setup.geometry, rom: roms[given.rom] });
  await eventually(() => expect(glass()).toEqual(lines.map((line) => line.padEnd(cols))));

  // A bar of two dots needs a glyph.
  await client.send('widget_add s bar hbar', 'widget_set s bar 1 2 2', 'output 33');
  await eventually(() => expect(glass()[1][0]).toBe(GLYPH));
  expect(emulator.lcd.visibleCells()[1][0][3]).toBe(0b11000);
  const lit = () => emulator.outputs.flatMap((on, index) => (on ? [index] : []));
  await eventually(() => expect(lit()).toEqual(given.outputs));

  emulator.press(given.key);
  await client.until('key Up');
  expect(emulator.lcd.violations).toEqual([]);
});
