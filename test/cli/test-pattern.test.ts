import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { roms } from '../../drivers/roms.js';
import { romTest } from '../../server/cli/setup/rom-test.js';
import { codesOf, textFrame } from '../text/helpers.js';
import { backpack, withBus, withDaemonProcess } from './rig.js';

it.each(['a00', 'own.yaml'])('tells each fitted ROM by its picture while %s is configured', async (name) => {
  const { standIn, fitted, dir } = await withBus([['pcf8574']]);
  const file = join(dir, 'own.yaml');
  writeFileSync(file, 'extends: a00\nchars: { 0xE0: Д, 0xE4: "", 0xF4: A }');
  const rom = name === 'own.yaml' ? file : name;
  const { start, run, client, daemon } = await withDaemonProcess(
    { displays: { hall: backpack({ rom }) } },
    standIn.env,
  );
  await client.text('hall', 'Mine');
  if (rom === file) expect((await run(['test-pattern', 'rom'])).stderr).toContain('--config');

  const { child, printed, exited } = start(['test-pattern', 'rom', '--time', '1h', '--config', daemon.file]);
  const { input: advice } = await printed(/another ROM/);
  const codes = Array.from(fitted[0].glass()[0].trimEnd(), (char) => char.charCodeAt(0));
  expect(codes).toHaveLength(6);
  for (const name of ['a00', 'a02', 'st7032', 'st7066-0b', 'winstar-cyrillic', 'ks0073']) {
    const picture = codes.map((code) => roms[name].chars.get(code) ?? '_').join(' ');
    const matches = advice.split('\n').filter((line) => line.includes(picture));
    expect(matches).toEqual([expect.stringContaining(`rom: ${name}`)]);
  }

  child.kill('SIGINT');
  expect((await exited).code).toBe(130);
  expect(fitted[0].glass()[0]).toBe('Mine'.padEnd(16));
});

it.each(Object.values(roms).filter((rom) => rom !== roms.font))(
  'sends the same codes with $name, and offers only ROMs that differ in two listed characters',
  (rom) => {
    const { codes, text, looks } = romTest(rom);
    const glyphs = new Map([['mine', { rows: Array(8).fill(1), char: 'α' }]]);
    expect(codesOf(textFrame(text, { rom, glyphs }))).toEqual(codes);
    const differences = (a, b) => [...a].filter((char, at) => ![char, b[at]].includes('_') && char !== b[at]);
    const mine = looks.find((look) => look.rom === rom.name);
    expect(looks.filter(({ shows }) => differences(shows, mine.shows).length < 2)).toEqual([mine]);
  },
);

it('marks every corner, above a notification, and leaves screens and settings as they were', async () => {
  const { standIn, fitted } = await withBus([['pcf8574', { size: '20x4' }]]);
  const { start, run, client, display } = await withDaemonProcess(
    { displays: { hall: backpack({ size: '20x4' }) } },
    standIn.env,
  );
  await client.notify('hall', 'Door', { ttlMs: 3_600_000 });
  await client.call('settings', { display: 'hall', backlight: false });
  const state = async () => [
    await client.call('listScreens', { display: 'hall' }),
    (await display()).settings,
  ];
  const before = await state();

  const { child, printed, exited } = start(['test-pattern', '--time', '1h']);
  await printed(/corner to corner/);
  expect(fitted[0].glass()).toEqual([...'ABCD'].map((letter) => `${letter}123456789012345678${letter}`));
  expect(fitted[0].emulator.backlight).toBe(true);
  child.kill('SIGTERM');
  await exited;

  const { code, stdout } = await run(['test-pattern', '--time', '0', '--json']);
  expect([
    code,
    ...stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).pattern),
  ]).toEqual([0, 'geometry', 'rom']);
  expect(await state()).toEqual(before);
});
