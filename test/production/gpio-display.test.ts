import { expect, onTestFinished, test, vi } from 'vitest';
import { emulateBoard } from '../stand-in/board.js';
import { DeviceStandIn } from '../stand-in/devices.js';
import { rows } from '../support/glass.js';
import { serveProcess } from '../support/process.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });

const DISPLAYS = {
  small: { size: '20x4', pins: { rs: 20, e: 21, d4: 6, d5: 13, d6: 19, d7: 26, backlight: 12 } },
  wide: { size: '40x4', pins: { rs: 7, e: 8, e2: 22, d4: 25, d5: 24, d6: 23, d7: 18 } },
};

test("the built daemon finds a Pi 5's header, drives a 20x4 and a 40x4 on it, and gives the pins back", async () => {
  const standIn = await DeviceStandIn.start();
  onTestFinished(() => standIn.stop());
  const other = standIn.addChip(0, 'gpio-brcmstb@107d508500', 32);
  const header = standIn.addChip(4, 'pinctrl-rp1', 54);
  const [boards, displays] = [{}, {}];
  for (const [id, { size, pins }] of Object.entries(DISPLAYS)) {
    boards[id] = await emulateBoard('gpio', { size, options: { pins } });
    header.connect(boards[id].emulator);
    displays[id] = { driver: 'gpio', bus: 'gpio', size, pins, farewell: { text: 'Bye' } };
  }
  const daemon = await serveProcess({ displays }, standIn.env);
  async function send(method, path, body) {
    const init = { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
    expect((await fetch(`${daemon.url}/v1/displays/${path}?wait=true`, init)).status).toBe(200);
  }

  for (const [id, { size }] of Object.entries(DISPLAYS)) {
    const lines = [...'abcd'].map((letter) => letter.repeat(parseInt(size)));
    await send('PUT', `${id}/text`, { lines });
    await eventually(() => expect([boards[id].glass(), boards[id].emulator.showing]).toEqual([lines, true]));
  }
  expect(boards.small.emulator.backlight).toBe(true);
  await send('PATCH', 'small/settings', { backlight: false });
  await eventually(() => expect(boards.small.emulator.backlight).toBe(false));

  daemon.child.kill('SIGTERM');
  expect((await daemon.exited).code).toBe(0);
  await eventually(() => expect(header.claims.size).toBe(0));
  for (const [id, { size }] of Object.entries(DISPLAYS)) {
    expect(boards[id].glass()).toEqual(rows(size, 'Bye'));
    expect(boards[id].emulator.lcd.violations).toEqual([]);
  }
  expect(other.calls).toBe(0);
});
