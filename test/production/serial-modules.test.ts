import { expect, onTestFinished, test, vi } from 'vitest';
import { emulateBoard } from '../stand-in/board.js';
import { PtyStandIn } from '../stand-in/pty.js';
import { rows } from '../support/glass.js';
import { serveProcess } from '../support/process.js';
import { openSocket } from '../support/socket.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });

async function plugged(driver, options, up = undefined) {
  const board = await emulateBoard(driver, { size: '20x4', options });
  const pty = await PtyStandIn.start(board.emulator);
  onTestFinished(() => pty.stop());
  return { ...board, pty, up, config: { driver, bus: pty.path, size: '20x4', ...options } };
}

test('serial modules show text, light outputs and send keys through serialport, and survive replugging', async () => {
  const modules = {
    orbital: await plugged('matrix-orbital', {}, 0x42),
    backpack: await plugged('matrix-orbital', { dialect: 'adafruit' }),
    cfa: await plugged('crystalfontz', { model: 635 }, 1),
  };
  const each = (work) => Promise.all(Object.entries(modules).map(([id, module]) => work(module, id)));
  const displays = Object.fromEntries(await each(({ config }, id) => [id, config]));
  const { url, child, exited } = await serveProcess({ displays }, modules.cfa.pty.env);
  async function send(method, id, path, body) {
    const request = { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
    return (await fetch(`${url}/v1/displays/${id}/${path}?wait=true`, request)).status;
  }
  const shows = (text) =>
    each(({ glass, emulator }, id) =>
      eventually(() => expect([glass(), emulator.outputs[1]], id).toEqual([rows('20x4', text, id), true])),
    );

  await each(async (_, id) => {
    expect(await send('PUT', id, 'text', { text: `Hello\n${id}` })).toBe(200);
    expect(await send('PATCH', id, 'settings', { outputs: [false, true] })).toBe(200);
  });
  await shows('Hello');

  await each(async ({ pty, emulator }, id) => {
    await pty.remove();
    await eventually(async () => expect(await send('PUT', id, 'text', { text: `Again\n${id}` })).toBe(503));
    emulator.lcd.powerOn();
    emulator.outputs.fill(false);
    emulator.gpio?.fill(0);
    await pty.create();
  });
  await shows('Again');

  const client = await openSocket(url, '?types=key');
  await each(async ({ emulator, up }, id) => {
    if (up === undefined) return;
    emulator.press(up);
    await client.find(({ display, key, action }) => display === id && key === 'Up' && action === 'release');
  });

  child.kill('SIGTERM');
  expect(await exited).toMatchObject({ code: 0, stderr: '' });
  expect((await each(({ emulator }) => emulator.lcd.violations)).flat()).toEqual([]);
  expect(await each(({ emulator }) => emulator.eepromWrites)).toEqual([0, 0, 0]);
});
