import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openClient } from '../lcdproc/rig.js';
import { controller, embeddedBroker, eventually } from '../mqtt/rig.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { rows } from '../support/glass.js';
import { openSocket } from '../support/socket.js';

const lcd = (driver = 'bv4218', more = {}) => ({ displays: { lcd: onBus(driver, '16x2', more) } });
const pressesOf = (t) => t.events.filter(({ action }) => action === 'press').map(({ key }) => key);
const result = (t, { id }) => t.call('GET', `~/prompts/${id}`);
const command = async (t, name, args = {}) =>
  (await t.answer(t.request('POST', `~/device/${name}`, args))).body;

async function asking(question = {}, document = lcd()) {
  const t = await testDaemon(document);
  const prompt = await t.call('POST', '~/prompts', { type: 'pin', ...question });
  await t.clock.advance(300);
  return { t, prompt };
}

/** The rest of the PIN is dropped, and keys are public again after a pause. */
async function expectGuarded(t) {
  await t.press([...'711#']);
  await t.clock.advance(2000);
  await t.press(['9']);
  expect(pressesOf(t)).toEqual(['9']);
}

test('a PIN is in no event, reply, log, metric, file or bridge', async () => {
  const broker = await embeddedBroker();
  const mqtt = await controller(broker);
  const t = await testDaemon({ ...lcd(), lcdproc: { port: 0 }, mqtt: { url: broker.url, node: 'porch' } });
  await eventually(() => mqtt.last('lcdhub/porch/availability') === 'online');
  const client = await openClient(t.logs.find((line) => line.lcdprocPort).lcdprocPort);
  await client.send('hello', `client_add_key -exclusively ${[...'0123456789'].join(' ')}`);
  const socket = await openSocket(t.daemon.url);

  const prompt = await t.call('POST', '~/prompts', { type: 'pin' });
  await t.press([...'86420975']);
  const replies = [];
  for (const path of ['~', '~/screens', '~/image.svg', '/v1/displays', '/v1/buses', '/metrics'])
    replies.push(await t.call('GET', path));
  const saved = readFileSync(join(await t.diskNow(), 'state.json'), 'utf8');
  await t.press(['#', '1']);
  expect(await result(t, prompt)).toMatchObject({ value: '86420975' });

  // The one public key shows that each way out was being listened to.
  await mqtt.sync();
  const resumed = await openSocket(t.daemon.url, '?since=0');
  for (const events of [
    await socket.received('key'),
    await resumed.received('key'),
    mqtt.json('lcdhub/porch/lcd/key'),
  ])
    expect(new Set(events.map(({ key }) => key))).toEqual(new Set(['1']));
  expect(await client.send()).toEqual(['key 1']);
  expect(JSON.stringify([replies, saved, socket.messages, mqtt.messages, t.logs])).not.toContain('86420975');
});

describe('the rest of a PIN stays private when its prompt', () => {
  test('times out 20 ms after the first digit', async () => {
    const { t } = await asking({ timeoutMs: 2000 });
    await t.clock.advance(1690);
    await t.press(['4']);
    await expectGuarded(t);
  });

  test('times out after a typo was erased', async () => {
    const { t } = await asking({ timeoutMs: 2000 });
    await t.press(['5', '*']);
    await t.clock.advance(1200);
    await expectGuarded(t);
  });

  test('is cancelled by one erase too many', async () => {
    const { t } = await asking();
    await t.press(['5', '*', '*']);
    await expectGuarded(t);
  });

  test('is cancelled while a notification covers it', async () => {
    const { t, prompt } = await asking();
    await t.write('POST', '~/notifications', { text: 'Drill', priority: 100, ttlMs: 60_000 });
    await t.call('DELETE', `~/prompts/${prompt.id}`);
    await expectGuarded(t);
  });

  test('has ended, but a slow frame rate leaves it on the glass', async () => {
    const { t } = await asking({ title: 'PIN', timeoutMs: 5500 }, lcd('bv4218', { maxFps: 0.2 }));
    await t.clock.advance(8000);
    expect(t.glass()[0].trim()).toBe('PIN');
    await t.press([...'4711#']);
    expect(pressesOf(t)).toEqual([]);
  });

  test('has ended, and a slow command then holds up the key polls', async () => {
    const { t, prompt } = await asking({}, lcd('bv4618'));
    await t.call('DELETE', `~/prompts/${prompt.id}`);
    await t.clock.advance(1000);
    const delay = t.request('POST', '~/device/delay', { durationMs: 900 });
    await t.clock.until(() => t.hub.displays.get('lcd').panel.queueDepth > 0, 1000, 6);
    await t.press(['4']);
    await t.answer(delay);
    await expectGuarded(t);
  });

  test('is lost to a restart', async () => {
    const { t } = await asking();
    await t.press(['4']);
    await t.stop();
    await expectGuarded(await testDaemon(lcd(), { bench: t.bench, stateDir: t.stateDir }));
  });

  test('is lost to a power cut', async () => {
    const { t } = await asking();
    await expectGuarded(await testDaemon(lcd(), { stateDir: await t.diskNow() }));
  });
});

describe('no key is dropped', () => {
  test('after a PIN that was answered, even across a restart', async () => {
    const { t } = await asking();
    await t.press([...'47#1']);
    await t.stop();
    const next = await testDaemon(lcd(), { bench: t.bench, stateDir: t.stateDir });
    await next.press(['2']);
    expect([pressesOf(t), pressesOf(next)]).toEqual([['1'], ['2']]);
  });

  test('from the next PIN prompt of a door that asks again at once', async () => {
    const { t } = await asking({ timeoutMs: 1000 });
    await t.clock.advance(800);
    const again = await t.call('POST', '~/prompts', { type: 'pin' });
    await t.press([...'4711#']);
    expect(await result(t, again)).toMatchObject({ value: '4711' });
  });
});

describe('an entry', () => {
  test.each([
    [{ type: 'pin' }, 10_000, '1234'],
    [{ type: 'number' }, 10_000, 1234],
    [{ type: 'pin' }, 9000, '991234'],
    [{ type: 'pin', idleMs: 2000 }, 2000, '1234'],
    [{ type: 'pin', idleMs: 0 }, 20_000, '991234'],
  ])('in %j, left for %i ms after 99, ends as %j', async (question, awayMs, value) => {
    const { t, prompt } = await asking(question);
    await t.press([...'99']);
    await t.clock.advance(awayMs);
    await t.press([...'1234#']);
    expect(await result(t, prompt)).toMatchObject({ value });
  });

  test('that a timeout has cut in two does not answer the next prompt with its tail', async () => {
    const { t } = await asking({ timeoutMs: 1000 });
    const next = await t.call('POST', '~/prompts', { type: 'number' });
    await t.press([...'4711']);
    expect(t.glass()).toEqual(rows('16x2', 'Type again'));
    await t.press(['#']);
    await t.clock.advance(2000);
    await t.press([...'5#']);
    expect(await result(t, next)).toMatchObject({ value: 5 });
  });

  test('starts over when a device command takes one of its keys', async () => {
    const { t, prompt } = await asking({ type: 'number' });
    await t.press(['1']);
    const taking = t.request('POST', '~/device/read-scan-codes', { waitMs: 1000 });
    await t.clock.until(() => t.hub.displays.get('lcd').panel.queueDepth > 0, 1000, 6);
    await t.clock.advance(100);
    await t.press([...'25']);
    expect([(await taking).body.scanCodes.length, t.glass()]).toEqual([1, rows('16x2', 'Type again')]);
    await t.press([...'#125#']);
    expect(await result(t, prompt)).toMatchObject({ value: 125 });
  });
});

describe('device commands', () => {
  test.each([
    ['bv4218', 'read-scan-codes'],
    ['bv4218', 'dump-key-buffer'],
    ['bv4218', 'read-key-down'],
    ['bv4618', 'key-count'],
    ['bv4618-serial', 'key-count'],
  ])("a %s's %s is refused during a PIN, which goes on", async (driver, name) => {
    const { t, prompt } = await asking({}, lcd(driver));
    await t.press(['4']);
    expect(await command(t, name)).toMatchObject({ status: 403, detail: expect.stringContaining('PIN') });
    await t.press([...'7#']);
    expect(await result(t, prompt)).toMatchObject({ value: '47' });
  });

  test('read-scan-codes gives nothing if a PIN prompt began while it waited', async () => {
    const t = await testDaemon(lcd());
    const waiting = t.request('POST', '~/device/read-scan-codes', { waitMs: 5000 });
    await t.clock.until(() => t.hub.displays.get('lcd').panel.queueDepth > 0, 1000, 6);
    await t.clock.advance(100);
    await t.call('POST', '~/prompts', { type: 'pin' });
    await t.press(['4']);
    expect((await t.answer(waiting)).status).toBe(403);
  });

  test('dump-key-buffer is refused, also after a restart, until other keys have pushed the PIN out', async () => {
    const { t: before } = await asking();
    await before.press([...'4711#']);
    expect((await command(before, 'dump-key-buffer')).status).toBe(403);
    await before.stop();
    const t = await testDaemon(lcd(), { bench: before.bench, stateDir: before.stateDir });
    await t.press(Array(15).fill('2'));
    expect((await command(t, 'dump-key-buffer')).status).toBe(403);
    await t.press(['2']);
    expect(new Set((await command(t, 'dump-key-buffer')).data).size).toBe(1);
  });
});
