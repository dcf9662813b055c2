import { expect, it } from 'vitest';
import { onBus } from '../support/daemon.js';
import { useChromium } from './console-browser.js';

const { open } = useChromium();
const ENCODER = { driver: 'gpio', bus: 'virtual', encoder: { a: 5, b: 6 }, buttons: { Select: 17 } };

it('presses the keys of each virtual keypad of a real display, and not those of a real one', async () => {
  const keypad = [ENCODER, { driver: 'matrix' }, { driver: 'evdev', bus: 'virtual' }];
  const { page, soon, events } = await open({ displays: { door: onBus('pcf8574', '16x2', { keypad }) } });
  const key = (pad, name) => page.locator('#keypad .pad').nth(pad).getByRole('button', { name, exact: true });
  const presses = () => events.filter(({ action }) => action === 'press').map((event) => event.key);
  await key(0, 'Down').click();
  await soon(presses).toEqual(['Down']);
  await key(2, 'q').click();
  await soon(presses).toEqual(['Down', 'q']);
  expect(await key(1, '5').isDisabled()).toBe(true);
});

it("holds an encoder's button for as long as the mouse does", async () => {
  const { soon, call, button } = await open({
    displays: { door: onBus('pcf8574', '16x2', { keypad: ENCODER }) },
  });
  const { id } = await call('POST', '~/prompts', { type: 'pin', timeoutMs: 600_000 });
  await button('Select').click({ delay: 700 });
  await soon(() => call('GET', `~/prompts/${id}`)).toMatchObject({ outcome: 'cancelled' });
});
