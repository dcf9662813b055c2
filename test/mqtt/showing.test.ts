import { describe, expect, it } from 'vitest';
import { onBus } from '../support/daemon.js';
import { nodeOn } from './node.js';
import { embeddedBroker, HALL } from './rig.js';

const start = async (hall = onBus('pcf8574', '16x2')) =>
  nodeOn(await embeddedBroker(), { displays: { hall } });
const LONG = 'A marquee that is far too long for its row';

/** Each value that Home Assistant's recorder would store. */
const changes = ({ client }) =>
  client
    .json(`${HALL}/state`)
    .map(({ showing }) => showing)
    .filter((text, index, all) => text !== all[index - 1]);

describe('what is showing', () => {
  it('follows a write, a notification and the power at once', async () => {
    const node = await start();
    await node.send(`${HALL}/text`, { lines: ['One', 'Two'], align: 'right' });
    await node.send(`${HALL}/lines/1`, '');
    await node.send(`${HALL}/notifications`, 'A message that needs more than one page');
    await node.send(`${HALL}/settings`, { power: false });
    expect(changes(node)).toEqual(['', 'One / Two', 'One', 'A message that needs more than one page', '']);
  });

  it('is the whole of a marquee, standing still', async () => {
    const node = await start();
    const widgets = [
      { type: 'text', text: 'Now', width: 4, height: 1 },
      { type: 'text', text: LONG, col: 4, overflow: 'scroll' },
    ];
    await node.send(`${HALL}/screens/a`, { widgets });
    await node.clock.advance(61_000);
    await node.settle();
    expect(changes(node)).toEqual(['', `Now ${LONG}`]);
  });

  it('changes once a minute under a clock with seconds, as the minute turns', async () => {
    const node = await start(
      onBus('pcf8574', '16x2', { idle: { widgets: [{ type: 'clock', format: 'mm:ss' }] } }),
    );
    const before = changes(node).length;
    await node.clock.advance(120_000);
    await node.settle();
    expect(changes(node).slice(before)).toEqual(Array(2).fill(expect.stringMatching(/^\d\d:00$/)));
  });

  it('changes every ten seconds under a busy value, and ends on the newest', async () => {
    const node = await start();
    await node.send(`${HALL}/screens/a`, { template: 'n={{ n }}' });
    const before = changes(node).length;
    for (let count = 1; count <= 15; count++) {
      await node.request('PUT', '~/values/n', String(count));
      await node.clock.advance(1000);
    }
    await node.clock.advance(10_000);
    await node.settle();
    expect(changes(node).slice(before)).toEqual([expect.stringMatching(/^n=\d+$/), 'n=15']);
  });

  it('fits a state, and shows where it was cut', async () => {
    const node = await start();
    await node.send(`${HALL}/lines/0`, { text: '𝄞'.repeat(300), overflow: 'scroll' });
    expect(changes(node).at(-1)).toBe(`${'𝄞'.repeat(254)}…`);
  });
});

it('a row that is cut off draws a warning', async () => {
  const node = await start();
  await node.send(`${HALL}/lines/0`, `${'.'.repeat(16)}lost`);
  await node.send(`${HALL}/lines/0`, 'One\nTwo');
  expect(node.client.json(`${HALL}/warning`)).toEqual([
    { topic: `${HALL}/lines/0`, warning: expect.stringContaining('"lost"') },
    { topic: `${HALL}/lines/0`, warning: expect.stringContaining('"Two"') },
  ]);
});
