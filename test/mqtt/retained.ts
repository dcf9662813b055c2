import { expect, it } from 'vitest';
import { onBus } from '../support/daemon.js';
import { nodeOn } from './node.js';
import { controller, discoveryTopic, HALL, hall, retainedOn } from './rig.js';

const retain = { retain: true };
const gate = onBus('pcf8574', '16x2');

/** What must hold on every broker, whichever version of MQTT it speaks. */
export function testRetainedMessages(startBroker) {
  const start = async (options = {}) => nodeOn(await startBroker(), options);

  it('shows retained content at start-up, but no retained notification', async () => {
    const broker = await startBroker();
    const { send } = await controller(broker);
    await send(`${HALL}/lines/1`, 'own row', retain);
    await send(`${HALL}/text`, 'own\ntext', retain);
    await send('lcdhub/groups/all/text', 'group', retain);
    await send(`${HALL}/notifications`, 'old news', retain);
    expect((await nodeOn(broker)).rows()).toEqual(['own', 'own row']);
  });

  it('shows a retained notification once, and none on reconnect or when it is cleared', async () => {
    const node = await start();
    await node.send(`${HALL}/text`, 'base');
    await node.send(`${HALL}/notifications`, 'Door', retain);
    expect(node.rows()[0]).toBe('Door');
    await node.clock.advance(5000);
    await node.outage();
    expect(node.rows()[0]).toBe('base');
    await node.send(`${HALL}/notifications`, '', retain);
    expect(node.rows()[0]).toBe('base');
  });

  it('keeps newer content and settings over retained ones on reconnect and on reload', async () => {
    const node = await start();
    await node.send(`${HALL}/text`, 'retained', retain);
    await node.send('lcdhub/groups/all/settings', { backlight: true }, retain);
    await node.send(`${HALL}/text`, 'newer');
    await node.write('PATCH', '~/settings', { backlight: false });
    await node.outage();
    for (let count = 0; count < 50; count++) await node.client.send(`${HALL}/text`, `newer ${count}`);
    await node.settle();
    await node.outage();
    await node.reload({ hall: { ...hall, maxFps: 10 } });
    expect([node.rows()[0], node.emulator().backlight]).toEqual(['newer 49', false]);
  });

  it('takes what was retained during an outage', async () => {
    const node = await start();
    await node.send(`${HALL}/text`, 'first', retain);
    await node.outage(() => node.client.send(`${HALL}/text`, 'second', retain));
    expect(node.rows()[0]).toBe('second');
  });

  it('takes the same retained text when it is sent again', async () => {
    const node = await start();
    await node.send(`${HALL}/text`, 'same', retain);
    await node.outage();
    await node.write('PUT', '~/text', { text: 'rest' });
    await node.send(`${HALL}/text`, 'same', retain);
    expect(node.rows()[0]).toBe('same');
  });

  it("gives a display that a reload adds its group's retained text", async () => {
    const node = await start();
    await node.send('lcdhub/groups/all/text', 'fleet', retain);
    await node.write('PUT', '~/text', { text: 'newer' });
    await node.reload({ hall, gate });
    expect([node.rows('hall')[0], node.rows('gate')[0]]).toEqual(['newer', 'fleet']);
    expect(node.client.last('lcdhub/porch/gate/availability')).toBe('online');
  });

  it.each(['a reload', 'a reload during an outage', 'a restart'])(
    'leaves nothing of a display that %s removes',
    async (way) => {
      const broker = await startBroker();
      const node = await nodeOn(broker, { displays: { hall, gate } });
      const gateTopics = async () =>
        Object.keys(await retainedOn(broker)).filter((t) => t.includes('/gate/'));
      expect(await gateTopics()).toHaveLength(3);
      if (way === 'a reload') await node.reload({ hall });
      else if (way === 'a restart') await node.stop().then(() => nodeOn(broker));
      else
        await node.outage(() =>
          node.clock.run(node.daemon.reload({ ...node.config, displays: [node.config.displays[0]] })),
        );
      expect(await gateTopics()).toEqual([]);
      expect(await retainedOn(broker)).toHaveProperty([discoveryTopic()]);
    },
  );

  it.each(['a reload', 'a restart'])(
    'has Home Assistant remove the entities that %s takes away',
    async (way) => {
      const broker = await startBroker();
      const node = await nodeOn(broker);
      const displays = { hall: { ...hall, keypad: false } };
      if (way === 'a reload') await node.reload(displays);
      else await node.stop().then(() => nodeOn(broker, { displays }));
      await node.client.sync();
      const keypads = node.client.json(discoveryTopic()).map(({ components }) => components.keypad);
      expect(keypads).toContainEqual({ platform: 'event' });
      expect(keypads.at(-1)).toBeUndefined();
    },
  );

  it('never retains a key, nor sends one that was pressed during an outage', async () => {
    const broker = await startBroker();
    const node = await nodeOn(broker);
    await node.press('1');
    await node.settle();
    await node.outage(() => node.press('2'));
    await node.press('3');
    await node.settle();
    expect(node.client.json(`${HALL}/key`).map(({ key }) => key)).toEqual(['1', '3']);
    expect(await retainedOn(broker)).not.toHaveProperty([`${HALL}/key`]);
  });
}
