import { expect, test } from 'vitest';
import { lcdprocDaemon, widgets } from '../lcdproc/rig.js';
import { controller, discoveryTopic, embeddedBroker, eventually, HALL } from '../mqtt/rig.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { appearance, GLYPH, rows, wantedCells } from '../support/glass.js';
import { oledDaemon } from './rig.js';

const trimmed = (t) => t.glass().map((row) => row.trimEnd());
const numbered = (word) => Array.from({ length: 8 }, (_, n) => `${word} ${n + 1}`);

test.each([
  [{ type: 'text', row: 6, text: 'one\ntwo' }, [6, 7]],
  [{ type: 'bar', row: 7, value: 0.5 }, [7]],
  [{ type: 'bar', direction: 'up', value: 0.8 }, [1, 2, 3, 4, 5, 6, 7]],
  [{ type: 'sparkline', height: 8, values: [1, 5, 9] }, [0, 1, 2, 3, 4, 5, 6, 7]],
  [{ type: 'big', row: 4, text: '12:34' }, [4, 5, 6, 7]],
  [{ type: 'clock', row: 7 }, [7]],
  [{ type: 'icon', row: 7, col: 20, name: 'heart' }, [7]],
])('%j fills rows %j', async (widget, used) => {
  const t = await oledDaemon();
  expect((await t.write('PUT', '~/screens/main', { widgets: [widget] })).warnings).toEqual([]);
  expect(trimmed(t).flatMap((text, row) => (text ? [row] : []))).toEqual(used);
  expect(appearance(t.emulator(), t.geometry)).toMatchObject({
    cells: wantedCells(t.display),
    strayPixels: 0,
  });
});

test('a notification takes all eight rows', async () => {
  const t = await oledDaemon();
  await t.write('POST', '~/notifications', numbered('Line').join('\n'));
  expect(trimmed(t)).toEqual(numbered('Line'));
});

test('a menu shows seven items, and scrolls to the eighth', async () => {
  const t = await oledDaemon('ssd1306', '21x8', { keypad: { driver: 'matrix', bus: '/dev/i2c-1' } });
  const { id } = await t.call('POST', '~/prompts', { type: 'menu', title: 'Pick', items: numbered('Item') });
  await t.clock.advance(1000);
  expect(t.glass()[7]).toContain('Item 7');
  await t.press('0000000');
  expect(t.glass()[7]).toContain('Item 8');
  await t.press('#');
  expect(await t.call('GET', `~/prompts/${id}`)).toMatchObject({ outcome: 'answered', value: 'Item 8' });
});

test('an LCDproc client is told of eight rows, and draws on them', async () => {
  const t = await lcdprocDaemon({}, onBus('ssd1306', '21x8'));
  const lines = widgets('string 1 8 Last', 'vbar 21 8 64', 'hbar 1 7 10');
  const client = await t.client('screen_add s', 'screen_set s -heartbeat off', ...lines);
  expect(await client.send('hello')).toEqual([expect.stringContaining('wid 21 hgt 8')]);
  const left = rows('20x8', ...Array(6).fill(''), GLYPH.repeat(2), 'Last');
  expect(t.glass()).toEqual(left.map((row) => row + GLYPH));
});

test('Home Assistant gets eight rows, and the last one works', async () => {
  const broker = await embeddedBroker();
  const home = await controller(broker);
  const t = await testDaemon({
    displays: { hall: onBus('ssd1306', '21x8') },
    mqtt: { url: broker.url, node: 'porch' },
  });
  await eventually(() => home.texts(discoveryTopic()).length > 0);
  const { components } = home.json(discoveryTopic())[0];
  expect(Object.keys(components).filter((name) => name.startsWith('row_'))).toHaveLength(8);
  await home.send(components.row_7.command_topic, 'Last');
  await home.sync();
  await t.clock.advance(2000);
  expect(trimmed(t)[7]).toBe('Last');
  await eventually(() => home.json(`${HALL}/state`).at(-1)?.main[7] === 'Last');
});
