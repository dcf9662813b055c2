import { describe, expect, it } from 'vitest';
import { onBus } from '../support/daemon.js';
import { nodeOn } from './node.js';
import { discoveryTopic, embeddedBroker, HALL, retainedOn } from './rig.js';

const start = async (options = {}) => nodeOn(await embeddedBroker(), options);
const discoveryOf = async (display, mqtt = {}) =>
  (await start({ displays: { hall: display }, mqtt })).client.json(discoveryTopic()).at(-1);

describe('Home Assistant discovery', () => {
  it('is one retained device with a text a row, a notify, a light and an event', async () => {
    const broker = await embeddedBroker();
    await nodeOn(broker, { displays: { hall: onBus('bv4618') } });
    const { components, ...shared } = JSON.parse((await retainedOn(broker))[discoveryTopic()]);
    expect(shared).toMatchObject({
      device: { identifiers: ['lcdhub:porch:hall'], name: 'porch hall' },
      origin: { name: 'lcdhub' },
      availability: [{ topic: 'lcdhub/porch/availability' }, { topic: `${HALL}/availability` }],
      availability_mode: 'all',
    });
    const entities = Object.values(components);
    expect(entities.map(({ platform }) => platform).join(' ')).toBe('text text text text notify light event');
    expect(new Set(entities.map((entity) => entity.unique_id)).size).toBe(7);
    expect(components.keypad.event_types).toEqual(expect.arrayContaining(['1', '#']));
  });

  it.each([
    ['pcf8574', {}, []],
    ['adafruit-plate', {}, ['effect_command_topic']],
    ['aip31068', { backlightChip: 'grove-v4' }, ['rgb_command_topic']],
  ])('offers only the light controls that a %s has', async (driver, options, controls) => {
    const { backlight } = (await discoveryOf(onBus(driver, '16x2', options))).components;
    expect(Object.keys(backlight).filter((option) => option.endsWith('_command_topic'))).toEqual(controls);
  });

  it('has no light or event for a board without them', async () => {
    const { components } = await discoveryOf(onBus('st7032', '16x2'));
    expect(Object.keys(components)).toEqual(['row_0', 'row_1', 'notification']);
  });

  it('has no event while keys are not published', async () => {
    expect((await discoveryOf(onBus('bv4618'), { keys: false })).components).not.toHaveProperty('keypad');
  });

  it('is sent again, with the state, when Home Assistant comes online under its prefix', async () => {
    const node = await start({ mqtt: { discoveryPrefix: 'ha' } });
    const counts = () =>
      ['ha/device/lcdhub-porch/hall/config', `${HALL}/state`].map((t) => node.client.texts(t).length);
    const before = counts();
    await node.send('ha/status', 'offline');
    expect(counts()).toEqual(before);
    await node.send('ha/status', 'online');
    expect(counts()).toEqual(before.map((count) => count + 1));
  });

  it('can be turned off', async () => {
    const node = await start({ mqtt: { discovery: false } });
    await node.send('homeassistant/status', 'online');
    expect(node.client.messages.filter(({ topic }) => topic.endsWith('/config'))).toEqual([]);
  });
});
