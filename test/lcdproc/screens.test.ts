import { expect, it, vi } from 'vitest';
import { onBus } from '../support/daemon.js';
import { lcdprocDaemon, screen, widgets } from './rig.js';

it("greets with the display's size, and wants hello first", async () => {
  const { client } = await lcdprocDaemon({}, onBus('pcf8574', '16x2'));
  expect(await (await client()).send('hello', 'noop', 'info')).toEqual([
    'connect LCDproc 0.5.9 protocol 0.3 lcd wid 16 hgt 2 cellwid 5 cellhgt 8',
    'noop complete',
    'lcdhub display lcd, driver pcf8574',
  ]);
});

it('takes turns with a REST screen, and says when', async () => {
  const { client, write, clock, top } = await lcdprocDaemon();
  const { first, send } = await client(...screen('a'));
  await write('PUT', '~/text', { text: 'rest' });
  expect([first, top()]).toEqual([['listen a'], 'a']);
  await clock.advance(4000);
  expect([await send(), top()]).toEqual([['ignore a'], 'rest']);
  await clock.advance(5000);
  expect([await send(), top()]).toEqual([['listen a'], 'a']);
});

it.each([
  ['hidden', 'rest'],
  ['background', 'rest'],
  ['192', 'rest'],
  ['64', 'a'],
  ['alert', 'a'],
  ['input', 'a'],
])('ranks priority %s against main, and below a notification', async (priority, winner) => {
  const { client, write, top, clock } = await lcdprocDaemon();
  await write('PUT', '~/text', { text: 'rest' });
  await client(...screen('a', `-priority ${priority}`));
  await clock.advance(5500);
  expect(top()).toBe(winner);
  await write('POST', '~/notifications', { text: 'Ring' });
  expect(top()).toBe('Ring');
});

it('never shows a hidden screen, and does not rotate alerts', async () => {
  const { client, top, clock } = await lcdprocDaemon();
  const { first, run, send } = await client(...screen('h', '-priority hidden'));
  expect([first, top()]).toEqual([[], '']);
  const heard = await run(
    ...screen('i'),
    ...screen('a', '-priority alert'),
    ...screen('b', '-priority alert'),
  );
  await clock.advance(10_000);
  expect([heard, await send(), top()]).toEqual([['listen a'], [], 'a']);
  expect(await send('screen_del a')).toEqual(['ignore a', 'listen b', 'success']);
});

it('counts a timeout only while the screen is visible, whatever is redrawn', async () => {
  const { client, clock, top } = await lcdprocDaemon({ tickMs: 250 });
  const { run, send } = await client(...screen('a', '-timeout 8'));
  await run(...screen('b', '-priority alert'));
  await clock.advance(5000);
  await run('screen_set a -priority hidden', 'screen_del b');
  await run('screen_set a -priority info');
  for (const text of 'wxyz') await run(`widget_set a w 1 1 ${text}`);
  expect(top()).toBe('z');
  expect([await run(), top()]).toEqual([['ignore a'], '']);
  expect(await send('screen_set a -name x')).toEqual(['huh? Unknown screen id']);
});

it('starts a timeout again when it is set again', async () => {
  const { client, top } = await lcdprocDaemon();
  const { run } = await client(...screen('a', '-timeout 4'));
  for (let count = 0; count < 5; count++) await run('screen_set a -timeout 4');
  expect(top()).toBe('a');
});

it('sends listen and ignore while the display is offline', async () => {
  const { client, bench, clock, hub, top } = await lcdprocDaemon();
  bench.unplug('lcd');
  await clock.until(() => hub.displays.get('lcd').panel.status === 'offline');
  const { first, run } = await client(...screen('a'));
  expect([first, await run(...screen('b', '-priority alert'))]).toEqual([
    ['listen a'],
    ['ignore a', 'listen b'],
  ]);
  bench.plug('lcd');
  await clock.advance(5000);
  expect(top()).toBe('b');
});

it("keeps each client's ids apart, and drops its screens with it", async () => {
  const { client, settled, screens, clock, top, request } = await lcdprocDaemon();
  const one = await client(...screen('a'), ...screen('b'));
  const two = await client(...screen('a'), 'widget_set a w 1 1 second');
  expect((await request('DELETE', '~/screens/lcdproc:2:a')).status).toBe(403);
  one.socket.destroy();
  await settled(() => screens().length === 1);
  await clock.advance(300);
  expect([await two.send(), top()]).toEqual([['listen a'], 'second']);
});

it('draws a burst once, ignores a repeat, and then runs no timer', async () => {
  const display = onBus('pcf8574', '20x4', { repairMs: 0 });
  const { client, hub, clock, top } = await lcdprocDaemon({}, display);
  const idleTimers = clock.pendingTimers;
  const put = vi.spyOn(hub.displays.get('lcd'), 'putScreen');
  const burst = Array.from({ length: 2000 }, (_, count) => `widget_set s w0 1 1 ${count}`);
  const still = widgets('string 1 1 x', 'scroller 1 2 9 2 m 1 fits', 'frame 1 3 9 4 9 2 v 1', '>title Hi');
  const { run } = await client('screen_add s', ...still, ...burst);
  await run(burst.at(-1));
  expect([top(), put.mock.calls.length, clock.pendingTimers]).toEqual(['1999', 1, idleTimers]);

  await run(...screen('moving', '-heartbeat on -priority background'));
  expect(clock.pendingTimers).toBe(idleTimers);
});

it('moves its screens to a display that a reload has replaced', async () => {
  const { client, reload, document, top, clock } = await lcdprocDaemon();
  const { run } = await client(...screen('a'));
  await reload({ ...document, displays: { lcd: { ...document.displays.lcd, maxFps: 10 } } });
  await clock.advance(500);
  expect(top()).toBe('a');
  expect([await run('widget_set a w 1 1 b'), top()]).toEqual([[], 'b']);
});
