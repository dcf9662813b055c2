import { describe, expect, it } from 'vitest';
import { onBus } from '../support/daemon.js';
import { nodeOn } from './node.js';
import { controller, embeddedBroker, HALL, retainedOn } from './rig.js';

const ON = { mqtt: { prompts: true } };
const start = async (options = ON) => nodeOn(await embeddedBroker(), options);
const answers = ({ client }) => client.json(`${HALL}/answer`);

it('the state has the lines of a menu', async () => {
  const node = await start({});
  await node.call('POST', '~/prompts', { type: 'menu', title: 'Drink?', items: ['Tea'] });
  await node.settle();
  expect(node.client.json(`${HALL}/state`).at(-1).lines[0]).toContain('Drink?');
});

it.each(['pin', 'number', 'text'])(
  'nothing is published while a %s is typed, not even its length',
  async (type) => {
    const node = await start({});
    await node.call('POST', '~/prompts', { type, idleMs: 0 });
    await node.settle();
    expect(node.client.json(`${HALL}/state`).at(-1).showing).toBe('Waiting for an answer');
    const heard = () => node.client.messages.filter(({ topic }) => topic.startsWith(HALL)).length;
    const [before, glass] = [heard(), node.rows()];
    await node.press('7391');
    await node.clock.advance(11_000);
    await node.settle();
    expect(node.rows()).not.toEqual(glass);
    expect(heard()).toBe(before);
  },
);

describe('a prompt over MQTT', () => {
  it('is refused unless the config allows it', async () => {
    const node = await start({});
    await node.send(`${HALL}/prompts`, { type: 'confirm', title: 'Open?' });
    expect(node.client.json(`${HALL}/error`)).toMatchObject([
      { code: 'forbidden', detail: expect.stringContaining('mqtt.prompts') },
    ]);
    expect(node.rows()).toEqual(['', '']);
  });

  it('is answered once, under its id, and the answer is not retained', async () => {
    const broker = await embeddedBroker();
    const node = await nodeOn(broker, ON);
    await node.send(`${HALL}/prompts`, { id: 'door', type: 'pin', title: 'Code' });
    expect(node.rows()[0]).toContain('Code');
    await node.press('0739#');
    await node.settle();
    expect(answers(node)).toEqual([{ id: 'door', type: 'pin', outcome: 'answered', value: '0739' }]);
    expect(JSON.stringify(await retainedOn(broker))).not.toContain('"0739"');
  });

  it('ends by its timeout, or by an empty payload, which leaves the prompts of others', async () => {
    const node = await start();
    await node.send(`${HALL}/prompts`, { id: 1, type: 'confirm', timeoutMs: 500 });
    await node.send(`${HALL}/prompts`, { id: 2, type: 'confirm' });
    await node.call('POST', '~/prompts', { type: 'confirm', title: 'Mine' });
    await node.send(`${HALL}/prompts`, '');
    expect(answers(node)).toMatchObject([
      { id: 1, outcome: 'timeout' },
      { id: 2, outcome: 'cancelled' },
    ]);
    expect(node.rows()[0]).toContain('Mine');
  });

  it('leaves the display when the broker goes, or the bridge', async () => {
    const node = await start();
    await node.send(`${HALL}/prompts`, { type: 'confirm' });
    await node.outage();
    expect(node.rows()).toEqual(['', '']);
    await node.send(`${HALL}/prompts`, { type: 'confirm' });
    await node.clock.run(node.daemon.reload({ ...node.config, mqtt: undefined }));
    await node.clock.advance(1000);
    expect(node.rows()).toEqual(['', '']);
  });

  it('is not asked again for being retained', async () => {
    const broker = await embeddedBroker();
    await (await controller(broker)).send(`${HALL}/prompts`, { type: 'confirm' }, { retain: true });
    expect((await nodeOn(broker, ON)).rows()).toEqual(['', '']);
  });

  it('gets the errors of REST', async () => {
    const node = await start({ ...ON, displays: { hall: onBus('bv4618', '16x2', { keypad: false }) } });
    for (const payload of ['Open?', { type: 'quiz' }, { type: 'pin', id: {} }, { type: 'pin' }])
      await node.send(`${HALL}/prompts`, payload);
    expect(node.client.json(`${HALL}/error`).map(({ code }) => code)).toEqual([
      'invalid-body',
      'invalid-request',
      'invalid-request',
      'not-supported',
    ]);
  });
});

it('a key that cannot be held is a short press at once', async () => {
  const node = await start({});
  await node.press('5#');
  await node.settle();
  expect(node.client.texts(`${HALL}/trigger`)).toEqual(['short_press 5', 'short_press #']);
});
