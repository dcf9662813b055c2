import { describe, expect, it } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { consoleUrlOf } from '../../server/bridges/mqtt/device.js';
import { ip } from '../../server/values/system.js';
import { onBus } from '../support/daemon.js';
import { nodeOn } from './node.js';
import { discoveryTopic, embeddedBroker, HALL, retainedOn } from './rig.js';

const start = async (options = {}) => nodeOn(await embeddedBroker(), options);
const discoveryOf = async (display, mqtt = {}) =>
  (await start({ displays: { hall: display }, mqtt })).client.json(discoveryTopic()).at(-1);

describe('Home Assistant discovery', () => {
  it('is one retained device whose entities each have an id of their own', async () => {
    const broker = await embeddedBroker();
    await nodeOn(broker, { displays: { hall: onBus('bv4618') } });
    const { components, ...shared } = JSON.parse((await retainedOn(broker))[discoveryTopic()]);
    expect(shared).toMatchObject({
      device: { identifiers: ['lcdhub:porch:hall'], name: 'porch hall' },
      origin: { name: 'lcdhub' },
      availability: [{ topic: 'lcdhub/porch/availability' }, { topic: `${HALL}/availability` }],
      availability_mode: 'all',
    });
    const entities = Object.values(components).filter(({ platform }) => platform !== 'device_automation');
    expect(entities.map(({ platform }) => platform).join(' ')).toBe(
      'text text text text notify button sensor sensor switch light binary_sensor event',
    );
    expect(new Set(entities.map((entity) => entity.unique_id)).size).toBe(12);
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
    expect(Object.keys(components)).toEqual([
      'row_0',
      'row_1',
      'notification',
      'clear',
      'showing',
      'warning',
      'power',
      'contrast',
    ]);
  });

  it('has no event or trigger while keys are not published', async () => {
    const { components } = await discoveryOf(onBus('bv4618'), { keys: false });
    expect(Object.keys(components).filter((id) => /keypad|press/.test(id))).toEqual([]);
  });

  it('has a trigger for each key, and a long press only where the keypad can tell', async () => {
    const triggersOf = async (driver) =>
      Object.entries((await discoveryOf(onBus(driver, '16x2'))).components).filter(
        ([, { subtype }]) => subtype,
      );
    const pad = await triggersOf('bv4618');
    expect(pad.map(([id, { type }]) => [/^\w+$/.test(id), type])).toEqual(
      Array(16).fill([true, 'button_short_press']),
    );
    expect(
      (await triggersOf('adafruit-plate')).filter(([, { type }]) => type === 'button_long_press'),
    ).toHaveLength(5);
  });

  it("names the maker, and links to the display's page of the console", async () => {
    const node = await start();
    expect(node.client.json(discoveryTopic()).at(-1).device).toMatchObject({
      manufacturer: 'ByVac',
      configuration_url: `${node.daemon.url}/#/hall`,
    });
    const { device } = await discoveryOf(onBus('pcf8574'), { consoleUrl: 'https://pi.example/lcd/' });
    expect(device).toMatchObject({
      manufacturer: 'Generic',
      configuration_url: 'https://pi.example/lcd/#/hall',
    });
  });

  it("links to this machine's address if the daemon listens on all of them", () => {
    const link = consoleUrlOf({ host: '0.0.0.0', url: 'http://127.0.0.1:8420' });
    expect(link).toBe(`http://${ip() ?? '127.0.0.1'}:8420/`);
  });

  it.each(['pi.local:8420', 'http://me:secret@pi.local', 'http://pi.local/?token=secret'])(
    'refuses the link %s',
    (consoleUrl) => {
      expect(() => resolveConfig({ mqtt: { url: 'mqtt://127.0.0.1', consoleUrl } })).toThrow(
        /^mqtt.consoleUrl: is not a plain web address/,
      );
    },
  );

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
