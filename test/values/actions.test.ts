import { describe, expect, test } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { lcdprocDaemon } from '../lcdproc/rig.js';
import { nodeOn } from '../mqtt/node.js';
import { embeddedBroker, eventually, hall } from '../mqtt/rig.js';
import { onBus } from '../support/daemon.js';
import { panel, webServer } from './rig.js';

const say = (text) => ({ op: 'text', text });

describe('a key', () => {
  test('calls a URL with its method, headers and template', async () => {
    const server = await webServer();
    const A = {
      url: server.url,
      method: 'PUT',
      headers: { 'X-Key': 'k' },
      template: '{"room": "{{ display }}", "t": {{ t }}}',
    };
    const { press, write } = await panel({ onKey: { A } });
    await write('PUT', '~/values/t', '21');
    await press('A');
    await eventually(() => server.calls.length > 0);
    expect(server.calls).toMatchObject([
      {
        method: 'PUT',
        headers: { 'x-key': 'k', 'content-type': 'application/json' },
        body: '{"room": "lcd", "t": 21}',
      },
    ]);
  });

  test.each([
    ['HTTP 500', (_call, response) => void response.writeHead(500).end()],
    ['HTTP 307', (_call, response) => void response.writeHead(307, { location: '/other' }).end()],
  ])('shows the failure %s, and calls only once', async (cause, respond) => {
    const server = await webServer(respond);
    const { press, settled, shows, rows, logs } = await panel({
      onKey: { A: { url: `${server.url}/SECRET` } },
    });
    await press('A');
    await settled(shows('Failed'));
    expect([rows()[0], server.calls.length]).toEqual([`Failed: ${cause}`, 1]);
    expect(JSON.stringify(logs)).not.toContain('SECRET');
  });

  test('gives up on a server that does not answer, and does not call it again meanwhile', async () => {
    const server = await webServer(() => undefined);
    const { press, settled, shows, clock } = await panel({ onKey: { A: { url: server.url } } });
    await press('A');
    await eventually(() => server.calls.length > 0);
    await press('AA');
    await clock.advance(4000);
    await settled(shows('answer in time'));
    expect(server.calls).toHaveLength(1);
  });

  test('publishes', async () => {
    const displays = { hall: { ...hall, onKey: { B: { topic: 'home/light', template: 'TOGGLE' } } } };
    const { press, settle, client } = await nodeOn(await embeddedBroker(), { displays });
    await press('B');
    await settle();
    expect(client.texts('home/light')).toEqual(['TOGGLE']);
  });

  test('opens a menu, in which backing out leads one level up', async () => {
    const { press, rows } = await panel({
      onKey: { C: { menu: { One: say('First'), More: { menu: { Two: say('Second') } } } } },
    });
    await press('C2*');
    expect(rows().join()).toContain('More');
    await press('21');
    expect(rows()[0]).toBe('Second');
  });

  test('asks, and hands the answer to an operation', async () => {
    const A = { ask: { type: 'number', max: 99 }, then: { op: 'value', name: 'target' } };
    const { press, rows } = await panel({ onKey: { A }, idle: { template: 'Target {{ target }}' } });
    await press('A21#');
    expect(rows()[0]).toBe('Target 21');
  });

  test('goes to an open prompt first', async () => {
    const { press, call, rows } = await panel({ onKey: { 1: say('Action') } });
    const { id } = await call('POST', '~/prompts', { type: 'confirm' });
    await press('1');
    expect([(await call('GET', `~/prompts/${id}`)).value, rows()[0]]).toEqual([true, '']);
  });

  test('goes to an LCDproc client that has reserved it first', async () => {
    const { client, press, top } = await lcdprocDaemon(
      {},
      onBus('bv4618', '20x4', { onKey: { 5: say('Action') } }),
    );
    const { run } = await client('client_add_key -exclusively 5');
    await press('5');
    expect([await run('client_del_key 5'), top()]).toEqual([['key 5'], '']);
    await press('5');
    expect(top()).toBe('Action');
  });
});

describe('a PIN', () => {
  const door = (server) => panel({ onKey: { digits: { ask: { type: 'pin' }, then: { url: server.url } } } });

  test('goes to its `then` and nowhere else, even if the reply quotes it', async () => {
    const server = await webServer(({ body }) => `Got ${JSON.parse(body).value}`);
    const { press, settled, shows, rows, events, logs } = await door(server);
    await press('86420975#');
    await settled(shows('Got'));
    expect([rows()[0], JSON.parse(server.calls[0].body).value]).toEqual(['Got ********', '86420975']);
    expect(events.filter(({ type }) => type === 'key')).toEqual([]);
    expect(JSON.stringify([events, logs])).not.toContain('86420975');
  });

  test('cannot be guessed at the speed of typing', async () => {
    const server = await webServer((_call, response) => void response.writeHead(403).end());
    const { press, settled, clock, logs, events } = await door(server);
    const refusals = () => logs.filter(({ msg }) => msg.includes('PIN failed')).length;
    const asked = () =>
      events.filter(({ type, outcome }) => type === 'prompt' && outcome === 'answered').length;
    for (let guess = 0; guess < 20; guess++) {
      await press('12#');
      await settled(() => refusals() === asked());
      await clock.advance(1600);
    }
    expect(server.calls.length).toBeGreaterThan(2);
    expect(server.calls.length).toBeLessThan(7);
    expect(events.filter(({ type }) => type === 'key')).toEqual([]);
  });
});

test.each([
  [{ A: { op: 'command' } }, /onKey\.A\.op: /],
  [{ A: { op: 'rotate', step: 5 } }, /onKey\.A\.step: /],
  [{ A: { op: 'clear', display: 'nowhere' } }, /there is no display "nowhere"/],
  [{ A: { menu: {} } }, /needs 1 to 99 items/],
  [{ A: { menu: { B: { topic: 'a' } } } }, /needs a broker/],
  [{ A: { ask: { type: 'pin' } } }, /then: is missing/],
  [{ A: { ask: { type: 'pin' }, then: { op: 'notify' } } }, /would show the PIN/],
  [{ A: { url: 'http://a', template: '{{' } }, /template: line 1/],
])('the config refuses %j', (onKey, message) => {
  expect(() => resolveConfig({ displays: { lcd: onBus('bv4618', '16x2', { onKey }) } })).toThrow(message);
});
