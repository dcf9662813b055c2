import { expect, test } from 'vitest';
import { boards } from '../../drivers/registry.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { rows } from '../support/glass.js';

const only = (driver, more = {}) => ({ displays: { lcd: onBus(driver, '16x2', more) } });
const run = (t, name, body = undefined) => t.answer(t.request('POST', `~/device/${name}`, body));
const bytesSent = (t) => t.hub.buses.open.get('i2c-1').bus.scheduler.stats.bytes;

test.each(boards.map((board) => [board.name, board]))(
  '%s lists its table of commands',
  async (name, board) => {
    const { commands } = await (await testDaemon(only(name))).call('GET', '~/device');
    expect(commands.map((command) => command.name)).toEqual(board.commands.map((command) => command.name));
    for (const { destructive, schema } of commands)
      expect(schema.required?.includes('confirm') ?? false).toBe(destructive);
  },
);

test('bad arguments and a missing confirm are refused before a byte is sent', async () => {
  const t = await testDaemon(only('bv4208'));
  const before = bytesSent(t);
  const codes = [];
  for (const [name, body] of [
    ['write-eeprom', { offset: 0x80, data: [1] }],
    ['write-eeprom', { offset: 0x80, data: [1], confirm: false }],
    ['write-eeprom', { offset: 0x80, data: [256], confirm: true }],
    ['write-eeprom', { offset: 2, data: [1], confirm: true }],
    ['set-address', { address: 0xfe, confirm: true }],
    ['info', { verbose: true }],
    ['explode', {}],
  ]) {
    codes.push((await run(t, name, body)).body.code);
  }
  const [unconfirmed, bad] = ['confirmation-required', 'invalid-argument'];
  expect(codes).toEqual([unconfirmed, unconfirmed, bad, bad, bad, bad, 'not-found']);
  expect((await run(t, 'set-address', { address: 0xfe })).body.detail).toMatch(/7-bit one, 127/);
  expect(bytesSent(t)).toBe(before);
});

test('EEPROM data goes in and comes out as bytes', async () => {
  const t = await testDaemon(only('bv4218'));
  await t.call('POST', '~/device/write-eeprom', { offset: 0x80, data: [1, 2, 255], confirm: true });
  expect((await t.call('POST', '~/device/read-eeprom', { offset: 0x80, length: 3 })).data).toEqual([
    1, 2, 255,
  ]);
});

test('a command that draws pauses painting and repair, until the next write redraws everything', async () => {
  const t = await testDaemon(only('pcf8574'));
  await t.request('PUT', '~/text', {
    lines: ['a marquee that never stops moving', 'stays'],
    overflow: 'scroll',
  });
  await t.call('POST', '~/device/instruction', { byte: 1 });
  await t.clock.advance(40_000);
  expect([t.glass(), (await t.call('GET', '~')).paused]).toEqual([rows('16x2'), true]);
  await t.write('PUT', '~/lines/0', 'back');
  expect([t.glass(), (await t.call('GET', '~')).paused]).toEqual([rows('16x2', 'back', 'stays'), false]);
});

test('a refused drawing command pauses nothing', async () => {
  const t = await testDaemon(only('pcf8574'));
  expect((await run(t, 'instruction', { byte: 0x38 })).status).toBe(400);
  expect((await t.call('GET', '~')).paused).toBe(false);
});

test.each(['bv4208', 'bv4618', 'bv4618-serial'])('%s is redrawn after a reset', async (driver) => {
  const t = await testDaemon(only(driver));
  await t.write('PUT', '~/text', 'Still here');
  await t.call('POST', '~/device/reset', { confirm: true });
  await t.clock.advance(3000);
  expect(t.glass()).toEqual(rows('16x2', 'Still here'));
});

test('a contrast command becomes the setting, so that repair keeps it', async () => {
  const t = await testDaemon(only('st7032'));
  await t.call('POST', '~/device/contrast', { value: 45 });
  await t.clock.advance(20_000);
  expect([t.emulator().contrast, (await t.call('GET', '~')).settings.contrast]).toEqual([45, 45]);
});

test('the command queue is bounded', async () => {
  const t = await testDaemon(only('bv4208'));
  const answers = await t.answer(
    Promise.all(Array.from({ length: 40 }, () => t.request('POST', '~/device/info'))),
  );
  const refused = answers.filter(({ status }) => status !== 200);
  expect(refused.map(({ status, headers }) => [status, headers['retry-after']])).toEqual(
    Array(8).fill([429, '1']),
  );
});

test('a new address is followed across restarts, with a warning until the config agrees', async () => {
  const document = { displays: { lcd: onBus('bv4208', '16x2'), other: onBus('pcf8574') } };
  const first = await testDaemon(document);
  const move = (address) => run(first, 'set-address', { address, permanent: true, confirm: true });
  expect((await move(0x27)).body).toMatchObject({ status: 409, code: 'address-in-use' });
  expect((await move(0x30)).status).toBe(200);
  await first.stop();

  const again = { bench: first.bench, stateDir: first.stateDir };
  const second = await testDaemon(document, again);
  await second.write('PUT', '~/text', 'Moved');
  expect(second.glass()).toEqual(rows('16x2', 'Moved'));
  expect(await second.call('GET', '~')).toMatchObject({
    address: 0x30,
    warnings: [expect.stringContaining('to 0x30')],
  });
  expect(second.logs.filter(({ level }) => level === 40)).toHaveLength(1);
  await second.stop();

  const third = await testDaemon(only('bv4208', { address: 0x30 }), again);
  expect(await third.call('GET', '~')).toMatchObject({ status: 'online', warnings: [] });
});

test.each([
  ['a temporary address that a power cycle undoes', 'bv4208', false, 0x21],
  ['an address that only a power cycle brings', 'bv4618', true, 0x40],
])('%s is followed', async (_, driver, permanent, finalAddress) => {
  const t = await testDaemon(only(driver));
  await t.call('POST', '~/device/set-address', { address: 0x40, permanent, confirm: true });
  t.emulator().powerCycle();
  await t.request('PUT', '~/text', 'Found');
  await t.clock.advance(5000);
  expect([t.glass(), (await t.call('GET', '~')).address]).toEqual([rows('16x2', 'Found'), finalAddress]);
});

test('a scan names what answers and which display it is', async () => {
  const t = await testDaemon({ displays: { a: onBus('st7032', '8x2'), b: onBus('channaa') } });
  const { devices } = await t.call('POST', '/v1/buses/i2c-1/scan');
  expect(devices).toMatchObject([
    { address: 0x3e, display: 'a', drivers: expect.arrayContaining(['st7032']) },
    { address: 0x7f, display: 'b', drivers: ['channaa'] },
  ]);
  expect((await t.call('POST', '/v1/buses/i2c-9/scan')).devices).toEqual([]);
  expect((await t.call('GET', '/v1/buses')).buses).toMatchObject([{ id: 'i2c-1', displays: ['a', 'b'] }]);
});
