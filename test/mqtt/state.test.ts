import { describe, expect, it } from 'vitest';
import { openSocket } from '../support/socket.js';
import { nodeOn } from './node.js';
import { embeddedBroker, eventually, HALL, retainedOn } from './rig.js';

const start = async (options = {}) => nodeOn(await embeddedBroker(), options);
const states = ({ client }) => client.json(`${HALL}/state`);
const LONG = 'A marquee that is far too long for its row';

describe('state', () => {
  it('agrees with REST, the WebSocket and the panel after a switch-off and a restart', async () => {
    const broker = await embeddedBroker();
    const first = await nodeOn(broker);
    await first.write('PATCH', '~/settings', { backlight: false });
    await first.stop();
    const node = await nodeOn(broker, { bench: first.bench, stateDir: first.stateDir });
    const { hello } = await openSocket(node.daemon.url);
    const off = { lit: false, settings: { backlight: false } };
    const retained = JSON.parse((await retainedOn(broker))[`${HALL}/state`]);
    expect([await node.call('GET', '~'), hello.displays[0], retained]).toMatchObject([off, off, off]);
    expect(node.emulator().backlight).toBe(false);
  });

  it('comes every ten seconds under a marquee, with the row standing still', async () => {
    const node = await start();
    await node.send(`${HALL}/lines/0`, { text: LONG, overflow: 'scroll' });
    const before = states(node).length;
    await node.clock.advance(60_000);
    await node.settle();
    const during = states(node).slice(before);
    expect(node.events.filter(({ type }) => type === 'frame').length).toBeGreaterThan(100);
    expect(during.map(({ main }) => main)).toEqual(Array(6).fill([LONG, '']));
    expect(new Set(during.map(({ lines }) => lines[0])).size).toBeGreaterThan(1);

    await node.send(`${HALL}/lines/1`, 'at once');
    expect(states(node).at(-1).lines[1]).toBe('at once'.padEnd(16));
  });

  it('comes twice a second under a flood, and ends on the newest', async () => {
    const node = await start();
    const before = states(node).length;
    for (let count = 0; count < 100; count++) {
      await node.request('PUT', '~/screens/count', { widgets: [{ type: 'text', text: String(count) }] });
      await node.clock.advance(50);
    }
    await node.settle();
    expect(states(node).length - before).toBeOneOf([10, 11]);
    expect(states(node).at(-1).lines[0].trim()).toBe('99');
  });

  it('is not sent again for a write that changes nothing', async () => {
    const node = await start();
    await node.send(`${HALL}/text`, 'same');
    const before = states(node).length;
    await node.send(`${HALL}/text`, 'same');
    expect(states(node)).toHaveLength(before);
  });

  it("gives the main screen's rows under a notification, wrapped and written into", async () => {
    const node = await start();
    await node.send(`${HALL}/text`, 'Words that wrap to the next');
    await node.send(`${HALL}/notifications`, 'Door');
    expect(states(node).at(-1)).toMatchObject({ main: ['Words that wrap', 'to the next'] });
    expect(states(node).at(-1).lines[0].trim()).toBe('Door');
    await node.write('POST', '~/write', { row: 1, col: 14, text: '°C' });
    await node.settle();
    expect(states(node).at(-1).main[1]).toBe('to the next   °C');
  });

  it('follows writes while the display is offline, and says why it is', async () => {
    const node = await start();
    node.bench.unplug('hall');
    await node.settle();
    expect(node.client.last(`${HALL}/availability`)).toBe('offline');
    await node.call('PUT', '~/text', { text: 'waiting' });
    await node.settle();
    const { error, lines } = await node.call('GET', '~');
    expect(states(node).at(-1)).toMatchObject({ status: 'offline', error, lines, main: ['waiting', ''] });

    node.bench.plug('hall');
    await node.clock.advance(5000);
    await node.settle();
    expect([node.client.last(`${HALL}/availability`), node.rows()[0]]).toEqual(['online', 'waiting']);
  });

  it('catches up after an outage in one message', async () => {
    const node = await start();
    const before = states(node).length;
    await node.outage(async () => {
      for (const text of ['one', 'two', 'three']) {
        await node.write('PUT', '~/text', { text });
        await node.clock.advance(1000);
      }
    });
    expect(states(node).slice(before)).toMatchObject([{ main: ['three', ''] }]);
  });
});

describe('availability', () => {
  it('goes offline by the last will, and comes back', async () => {
    const node = await start();
    await node.outage(() => eventually(() => node.client.last('lcdhub/porch/availability') === 'offline'));
    expect(node.client.texts('lcdhub/porch/availability')).toEqual(['online', 'offline', 'online']);
  });

  it('goes offline at a stop, which leaves the last state and no timer', async () => {
    const broker = await embeddedBroker();
    const node = await nodeOn(broker);
    await node.send(`${HALL}/text`, 'last');
    await node.stop();
    await eventually(() => node.client.last('lcdhub/porch/availability') === 'offline');
    const retained = await retainedOn(broker);
    expect(retained).toMatchObject({
      'lcdhub/porch/availability': 'offline',
      [`${HALL}/availability`]: 'offline',
    });
    expect(JSON.parse(retained[`${HALL}/state`]).main[0]).toBe('last');
    expect(node.clock.pendingTimers).toBe(0);
  });
});

describe('keys', () => {
  it("are the WebSocket's events", async () => {
    const node = await start();
    await node.press('5#');
    await node.settle();
    expect(node.client.json(`${HALL}/key`)).toEqual(node.events.filter(({ type }) => type === 'key'));
    expect(node.client.json(`${HALL}/key`)).toMatchObject([{ key: '5' }, { key: '#' }]);
  });

  it('stay off the broker with `keys: false`', async () => {
    const node = await start({ mqtt: { keys: false } });
    await node.press('5');
    await node.settle();
    expect(node.events.filter(({ type }) => type === 'key')).toHaveLength(1);
    expect(node.client.texts(`${HALL}/key`)).toEqual([]);
  });

  it('of a PIN reach no topic', async () => {
    const node = await start();
    const { id } = await node.call('POST', '~/prompts', { type: 'pin' });
    await node.press('7391#');
    await node.settle();
    expect(await node.call('GET', `~/prompts/${id}`)).toMatchObject({ value: '7391' });
    expect(node.client.texts(`${HALL}/key`)).toEqual([]);
    expect(
      states(node)
        .flatMap(({ lines }) => lines)
        .join(''),
    ).not.toMatch(/[7391]/);
  });
});

it('gives the first page of a text in pages as its main rows', async () => {
  const { send, client } = await nodeOn(await embeddedBroker());
  await send(`${HALL}/text`, { text: 'One\nTwo\nThree', overflow: 'page' });
  expect(client.json(`${HALL}/state`).at(-1).main).toEqual(['One', 'Two']);
});
