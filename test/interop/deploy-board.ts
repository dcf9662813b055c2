import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { emulateBoard } from '../stand-in/board.js';
import { I2cStandIn } from '../stand-in/i2c.js';

/** A backpack on the stand-in's /dev/i2c-1, with a config file for it in `dir`. */
export async function wiredBoard(dir: string, server: object) {
  const standIn = await I2cStandIn.start();
  onTestFinished(() => standIn.stop());
  const { emulator, glass } = await emulateBoard('pcf8574');
  standIn.addBus(1).plug(emulator);
  const hall = { driver: 'pcf8574', bus: '/dev/i2c-1', size: '16x2', farewell: 'Back soon' };
  const config = join(dir, 'lcdhub.yaml');
  writeFileSync(config, JSON.stringify({ server, displays: { hall } }));
  return { env: standIn.env, config, topRow: () => glass()[0].trimEnd() };
}

/** The console's page, and the scripts and styles that it names. */
export async function expectConsole(url: string) {
  const page = await (await fetch(url)).text();
  const assets = [...page.matchAll(/(?:src|href)="([^"]+\.(?:js|css))"/g)].map(
    ([, path]) => new URL(path, url),
  );
  expect(assets).not.toEqual([]);
  for (const asset of [...assets, `${url}/docs`, `${url}/openapi.json`]) {
    const response = await fetch(asset);
    expect(response.status, `${asset}: ${await response.text()}`.slice(0, 300)).toBe(200);
  }
}
