import { onBus, testDaemon } from '../support/daemon.js';

export const document = (keypad, more = {}) => ({
  displays: { lcd: onBus('pcf8574', '16x2', { keypad, ...more }) },
});
export const startWith = (keypad, given = {}) => testDaemon(document(keypad), given);
export const heard = (t) =>
  t.events.filter(({ type }) => type === 'key').map(({ key, action }) => `${key} ${action}`);
export const presses = (t) => t.events.filter(({ action }) => action === 'press').map(({ key }) => key);
export const statuses = (t) => t.events.filter(({ type }) => type === 'keypad').map(({ status }) => status);
export const tapped = (keys) => [...keys].flatMap((key) => [`${key} press`, `${key} release`]);

/** Opens a prompt, and gives the function that fetches its state. */
export async function ask(t, question) {
  const { id } = await t.call('POST', '~/prompts', question);
  await t.clock.advance(200);
  return () => t.call('GET', `~/prompts/${id}`);
}
