import { expect, it } from 'vitest';
import { CAPS, QUOTAS, SHARES } from '../../server/bridges/lcdproc/limits.js';
import { lcdprocDaemon, openClient, screen } from './rig.js';

const many = (count, line) => Array.from({ length: count }, (_, index) => line(index));

it('joins a line that comes in pieces, and ends lines at CR, LF or NUL', async () => {
  const { client } = await lcdprocDaemon();
  const { socket, send, until } = await client();
  socket.write('noop\r\n\nno');
  await until('noop complete');
  expect(await send('op\0noop\r')).toEqual(['noop complete', 'noop complete']);
});

it('answers every line that came before the end of input, and none after bye', async () => {
  const { client } = await lcdprocDaemon();
  const [piped, polite] = [await client(), await client()];
  piped.socket.end('noop\n'.repeat(5000));
  polite.socket.write('noop\nbye\nnoop\n');
  expect([await piped.closed, await polite.closed]).toEqual([
    'noop complete\n'.repeat(5000),
    'noop complete\n',
  ]);
});

it('refuses an endless line once, and goes on', async () => {
  const { send } = await (await lcdprocDaemon()).client();
  expect(await send('x'.repeat(3_000_000), 'noop')).toEqual([
    'huh? Line is longer than 8192 bytes',
    'noop complete',
  ]);
});

it.each([
  ['a POST', 'POST / HTTP/1.1'],
  ['a request line too long to keep', `POST /${'a'.repeat(20_000)} HTTP/1.1`],
  ['a Host header', 'Host: localhost'],
  ['TLS', '\x16\x03\x01'],
])('hangs up on %s, so a web page cannot send commands', async (_name, line) => {
  const { port } = await lcdprocDaemon();
  const { socket, closed } = await openClient(port);
  socket.write(`${line}\r\n\r\nhello\nscreen_add a\n`);
  expect(await closed).toBe('');
});

it('drops the replies of a client that never reads, and serves it and the others', async () => {
  const { client, settled, logs, screens, clock, top } = await lcdprocDaemon();
  const [deaf, other] = [await client(), await client()];
  deaf.socket.pause();
  const warned = () => logs.some(({ msg }) => msg.includes('does not read'));
  for (let count = 0; count < 10_000 && !warned(); count++) {
    await new Promise((resolve) => deaf.socket.write(`test_func ${'x'.repeat(8000)}\n`, resolve));
    await other.send();
  }
  expect(warned()).toBe(true);
  expect([await other.run(...screen('b')), top()]).toEqual([['listen b'], 'b']);
  deaf.socket.write(`${screen('a', '-priority alert').join('\n')}\n`);
  while (top() !== 'a') await clock.advance(100);
  deaf.socket.destroy();
  await settled(() => screens().length === 1);
});

it.each([
  ['screens', (index) => `screen_add s${index}`, 'screen_del s0'],
  ['widgets', (index) => `widget_add s0 w${index} string`, 'widget_del s0 w0'],
  ['menu items', (index) => `menu_add_item "" m${index} action`, 'menu_del_item m0'],
])('caps %s for a client, and for all together', async (things, add, remove) => {
  const { client } = await lcdprocDaemon();
  const quota = QUOTAS[things];
  const before = things === 'widgets' ? ['screen_add s0'] : [];
  const clients = [];
  for (let count = 0; count < SHARES; count++) clients.push(await client(...before, ...many(quota, add)));
  const late = await client(...before);
  expect(await clients[0].send(add(quota))).toEqual([`huh? Too many ${things}: a client may have ${quota}`]);
  expect((await late.send(add(1)))[0]).toMatch(/^huh\? Too many .* all clients together/);
  await clients[0].run(remove);
  expect(await late.send(add(1))).toEqual(['success']);
});

it('caps ids, keys, nesting and clients', async () => {
  const { client, port } = await lcdprocDaemon();
  const frames = many(CAPS.framesDeep, (index) => `widget_add s f${index + 1} frame -in f${index}`);
  const { send } = await client(
    'screen_add s',
    'widget_add s f0 frame',
    ...frames,
    ...many(CAPS.keys, (index) => `client_add_key k${index}`),
  );
  expect(
    await send(`screen_add ${'x'.repeat(129)}`, 'widget_add s w string -in f8', 'client_add_key more'),
  ).toEqual([
    'huh? Id is longer than 128 bytes',
    'huh? Frames may be 8 deep',
    'huh? Too many keys: the most is 64',
    'success',
  ]);
  for (let count = 1; count < CAPS.clients; count++) await (await openClient(port)).send();
  expect(await (await openClient(port)).closed).toBe('');
});
