import { expect, it } from 'vitest';
import { controller, embeddedBroker } from '../mqtt/rig.js';
import { onBus, testDaemon } from '../support/daemon.js';

const MESSAGE = 'The washing machine has finished its cycle';
const displays = { lcd: onBus('pcf8574', '16x2') };

/** The words of the message that are never on the glass, until the screen beneath is back. */
async function unread(t) {
  let seen = '';
  do {
    await t.clock.advance(250);
    seen += t.glass().join(' ');
  } while (t.hub.displays.get('lcd').showing.screen?.spec.kind === 'notification');
  return MESSAGE.split(' ').filter((word) => !seen.includes(word));
}

it.each([undefined, 'wrap', 'scroll'])(
  'does not end a notification before it has been read: %s',
  async (overflow) => {
    const t = await testDaemon({ displays });
    await t.call('POST', '~/notifications', { text: MESSAGE, overflow });
    expect(await unread(t)).toEqual([]);
  },
);

it("does not cut Home Assistant's notification", async () => {
  const broker = await embeddedBroker();
  const client = await controller(broker);
  const t = await testDaemon({ displays, mqtt: { url: broker.url, node: 'porch' } });
  await expect.poll(() => client.texts('lcdhub/porch/lcd/state').length).toBeGreaterThan(0);
  await client.send('lcdhub/porch/lcd/notifications', JSON.stringify({ text: MESSAGE }));
  await client.sync();
  expect(await unread(t)).toEqual([]);
});

it.each([
  [{ text: 'Door' }, 5000],
  [{ text: MESSAGE, ttlMs: 1000 }, 1000],
])('gives %j %i ms', async (body, ttlMs) => {
  const t = await testDaemon({ displays });
  const { name } = await t.call('POST', '~/notifications', body);
  expect(await t.call('GET', `~/screens/${name}`)).toMatchObject({ ttlMs });
});

it('is read to its end after an interruption too', async () => {
  const t = await testDaemon({ displays });
  await t.call('POST', '~/notifications', MESSAGE);
  await t.clock.advance(4500);
  await t.call('POST', '~/notifications?priority=90&ttlMs=1000', 'Urgent');
  expect(await unread(t)).toEqual([]);
});
