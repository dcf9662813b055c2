import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { boards } from '../../drivers/registry.js';
import { emulateBoard } from '../stand-in/board.js';
import { I2cStandIn } from '../stand-in/i2c.js';
import { PtyStandIn } from '../stand-in/pty.js';
import { scratchDir } from '../support/daemon.js';
import { rows } from '../support/glass.js';
import { lcdhub, serveProcess } from '../support/process.js';
import { openSocket } from '../support/socket.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });
const backpack = (bus) => ({ driver: 'pcf8574', bus: `/dev/i2c-${bus}`, size: '16x2' });
const info = async (url, id) => (await fetch(`${url}/v1/displays/${id}`)).json();

/** What `curl -d TEXT` sends. */
async function post(url, id, text) {
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  return (await fetch(`${url}/v1/displays/${id}/text?wait=true`, { method: 'POST', headers, body: text }))
    .status;
}

async function standIn() {
  const i2c = await I2cStandIn.start();
  onTestFinished(() => i2c.stop());
  return i2c;
}

async function serialBoard() {
  const board = await emulateBoard('bv4618-serial');
  const pty = await PtyStandIn.start(board.emulator);
  onTestFinished(() => pty.stop());
  return { ...board, pty, config: { driver: 'bv4618-serial', bus: pty.path, size: '16x2' } };
}

test('one daemon drives every board through i2c-bus and serialport, and SIGTERM ends it cleanly', async () => {
  const i2c = await standIn();
  const buses = [i2c.addBus(0), i2c.addBus(1)];
  const serial = await serialBoard();
  const fitted = { 'bv4618-serial': serial };
  const displays = { 'bv4618-serial': serial.config };
  const moved = { bv4218: 0x22, mcp23008: 0x24, sh1106: 0x3d };
  for (const { name, defaultAddress } of boards.filter(({ bus }) => bus === 'i2c')) {
    const [address, bus] = [moved[name] ?? defaultAddress, ['aip31068', 'us2066'].includes(name) ? 0 : 1];
    fitted[name] = await emulateBoard(name, { address });
    buses[bus].plug(fitted[name].emulator);
    displays[name] = { driver: name, bus: `/dev/i2c-${bus}`, address, size: '16x2' };
  }
  const daemon = await serveProcess({ displays }, i2c.env);
  const names = Object.keys(fitted);
  expect(await Promise.all(names.map((name) => post(daemon.url, name, `Hello\n${name}`)))).toEqual(
    names.map(() => 200),
  );
  await eventually(() =>
    expect(names.map((name) => fitted[name].glass())).toEqual(
      names.map((name) => rows('16x2', 'Hello', name)),
    ),
  );

  const client = await openSocket(daemon.url, '?types=key');
  const matrix = [
    0xee, 0xde, 0xbe, 0x7e, 0xed, 0xdd, 0xbd, 0x7d, 0xeb, 0xdb, 0xbb, 0x7b, 0xe7, 0xd7, 0xb7, 0x77,
  ];
  const presses = { bv4618: matrix, 'bv4618-serial': matrix, bv4218: matrix.map((_, n) => n % 12) };
  for (const [name, codes] of Object.entries(presses))
    codes.forEach((code) => fitted[name].emulator.press(code));
  const pressed = (name) =>
    client.messages.filter(({ display, action }) => display === name && action === 'press');
  await client.find(() => Object.keys(presses).every((name) => pressed(name).length >= 16));

  daemon.child.kill('SIGTERM');
  expect([await client.closed, await daemon.exited]).toMatchObject([1001, { code: 0, stderr: '' }]);
  for (const [name, codes] of Object.entries(presses))
    expect(pressed(name).map(({ code }) => code)).toEqual(codes);
  expect(names.flatMap((name) => fitted[name].emulator.lcd.violations)).toEqual([]);
  await eventually(() =>
    expect(names.map((name) => fitted[name].glass())).toEqual(names.map(() => rows('16x2'))),
  );
});

test('a bus that appears late and a serial adapter that comes back both get the newest text', async () => {
  const [i2c, serial, lcd] = [await standIn(), await serialBoard(), await emulateBoard('pcf8574')];
  const { url } = await serveProcess({ displays: { late: backpack(1), usb: serial.config } }, i2c.env);
  expect([await post(url, 'late', 'Late'), await post(url, 'usb', 'First')]).toEqual([503, 200]);
  expect((await info(url, 'late')).error).toMatchObject({
    code: 'bus-missing',
    cure: expect.stringMatching(/enable/i),
  });

  await serial.pty.remove();
  await eventually(async () => expect(await post(url, 'usb', 'Second')).toBe(503));
  serial.emulator.powerCycle();
  await serial.pty.create();
  i2c.addBus(1).plug(lcd.emulator);
  await eventually(() =>
    expect([lcd.glass(), serial.glass()]).toEqual([rows('16x2', 'Late'), rows('16x2', 'Second')]),
  );
});

test('a permission problem names its cure, and makes a scan an error', async () => {
  const i2c = await standIn();
  [i2c.addBus(1).openError, i2c.addBus(2).openError] = ['EACCES', 'EPERM'];
  const { url } = await serveProcess({ displays: { group: backpack(1), container: backpack(2) } }, i2c.env);
  await Promise.all([post(url, 'group', 'a'), post(url, 'container', 'a')]);
  expect((await info(url, 'group')).error.cure).toContain('group_add');
  expect((await info(url, 'container')).error.cure).toContain('--device');
  const scan = await fetch(`${url}/v1/buses/i2c-1/scan`, { method: 'POST' });
  expect(await scan.json()).toMatchObject({ status: 503, error: { code: 'permission-denied' } });
});

test('a hung bus spares the other, and does not keep the daemon from stopping', async () => {
  const [i2c, first, second] = [
    await standIn(),
    await emulateBoard('pcf8574'),
    await emulateBoard('pcf8574'),
  ];
  const hanging = i2c.addBus(1);
  hanging.plug(first.emulator);
  i2c.addBus(2).plug(second.emulator);
  const { url, child, exited } = await serveProcess(
    { displays: { a: backpack(1), b: backpack(2) } },
    i2c.env,
  );
  await post(url, 'a', 'Fine');
  hanging.hang();
  expect([await post(url, 'a', 'Stuck'), await post(url, 'b', 'Fine')]).toEqual([503, 200]);
  child.kill('SIGTERM');
  await exited;
  expect([child.signalCode, second.glass()]).toEqual(['SIGTERM', rows('16x2')]);
});

test('SIGHUP takes a good file and keeps the old config on a bad one', async () => {
  const virtual = { driver: 'st7032', bus: 'virtual', size: '8x2' };
  const { url, file, child, printed } = await serveProcess({ displays: { a: virtual } });
  writeFileSync(file, JSON.stringify({ displays: { b: { ...virtual, size: '99x9' } } }));
  child.kill('SIGHUP');
  await printed(/not reloaded.*displays\.b\.size/);
  expect(await post(url, 'a', 'Hi')).toBe(200);
  writeFileSync(file, JSON.stringify({ displays: { b: virtual } }));
  child.kill('SIGHUP');
  await printed(/is reloaded/);
  expect([await post(url, 'a', 'Hi'), await post(url, 'b', 'Hi')]).toEqual([404, 200]);
});

test('what keeps it from starting is one message with the cure, and no stack trace', async () => {
  const running = await serveProcess({});
  const env = { LCDHUB_STATE_DIR: scratchDir() };
  const bad = join(scratchDir(), 'bad.yaml');
  writeFileSync(
    bad,
    'displays:\n  a:\n    driver: channaa\n    bus: virtual\n    size: 20x4\n    address: 0xFE\n',
  );
  const cases = [
    [['--config', bad], env, /bad\.yaml:6: displays\.a\.address: .*0x7F/],
    [['--port', new URL(running.url).port], env, /port is in use/],
    [['--port', '0', '--host', '0.0.0.0'], env, /auth: none/],
    [['--port', '0'], { LCDHUB_STATE_DIR: join(dirname(running.file), 'state') }, /stateDir/],
  ];
  for (const [args, variables, message] of cases) {
    const { code, stderr } = await lcdhub(['serve', ...args], variables).exited;
    expect([code === 0, stderr]).toEqual([false, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  }
});

test('with no config it prints a line to try on the demo display, readable if asked', async () => {
  const { printed } = lcdhub(['serve', '--port', '0'], {
    LCDHUB_STATE_DIR: scratchDir(),
    LCDHUB_LOG_FORMAT: 'pretty',
  });
  const [, body, url] = await printed(/INFO.*Try: curl -d '(.+)' (http[\w:/.]+)/);
  expect((await fetch(`${url}?wait=true`, { method: 'POST', body })).status).toBe(200);
  expect(await (await fetch(url.replace('/text', ''))).json()).toMatchObject({
    id: 'demo',
    lines: rows('20x4', body),
  });
});
