import { expect, test } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';

/** The keys of a rotary encoder, on a matrix whose other keys mean nothing. */
const NAMES = ['Up', 'Down', 'Select'];
const map = Object.fromEntries(
  Array.from({ length: 16 }, (_, code) => [code, NAMES[code] ?? `Unused${code}`]),
);

async function asking(question) {
  const t = await testDaemon({
    displays: { lcd: onBus('pcf8574', '16x2', { keypad: { driver: 'matrix', map } }) },
  });
  const { id } = await t.call('POST', '~/prompts', { timeoutMs: 600_000, ...question });
  async function turn(keys) {
    for (const key of keys.split(' ')) {
      if (key !== 'Hold') await t.press([key]);
      else {
        t.keypad().press(2, 900);
        await t.clock.advance(1200);
      }
    }
  }
  return { t, turn, result: () => t.call('GET', `~/prompts/${id}`) };
}

test.each([
  [{ type: 'menu', items: ['Tea', 'Coffee'] }, 'Down Select', { value: 'Coffee' }],
  [{ type: 'menu', items: ['Tea', 'Coffee'] }, 'Hold', { outcome: 'cancelled' }],
  [{ type: 'confirm' }, 'Up Select', { value: false }],
  [{ type: 'number', value: 20 }, 'Up Up Select', { value: 22 }],
  [{ type: 'number' }, 'Up Up Up Hold Up Hold Select', { value: 210 }],
  [{ type: 'text' }, 'Up Select Down Select Hold Up Up Select Select', { value: 'ab' }],
])('%j is ended by %s', async (question, keys, expected) => {
  const { turn, result } = await asking(question);
  await turn(keys);
  expect(await result()).toMatchObject(expected);
});

test('a PIN is dialled with a click for each digit, and one more to accept', async () => {
  const { t, turn, result } = await asking({ type: 'pin' });
  for (const [place, digit] of [...'4711'].entries()) {
    for (let step = 0; step < 10 && t.glass()[0][place] !== digit; step++) await turn('Up');
    await turn('Select');
  }
  expect(await result()).toMatchObject({ state: 'active' });
  await turn('Select');
  expect(await result()).toMatchObject({ value: '4711' });
});
