import { expect, it } from 'vitest';
import { testDaemon } from '../support/daemon.js';

// What the bridge needs of screens, as REST users get it.

const text = (words, more = {}) => ({ widgets: [{ type: 'text', text: words }], ...more });
const marquee = (words, more) => ({
  widgets: [{ type: 'text', text: words, width: 4, overflow: 'scroll', stepMs: 500, ...more }],
});

it('bounces a marquee, with a rest at each end', async () => {
  const { write, clock, glass } = await testDaemon();
  await write('PUT', '~/screens/a', marquee('abcdef', { bounce: true }));
  const seen = [];
  for (let step = 0; step < 7; step++) {
    await clock.advance(step === 0 ? 250 : 500);
    seen.push(glass()[0].trim());
  }
  expect(seen).toEqual(['abcd', 'abcd', 'bcde', 'cdef', 'cdef', 'bcde', 'abcd']);
});

it('keeps a marquee with restart: false moving through new text and other screens', async () => {
  const { write, clock, glass } = await testDaemon();
  await write('PUT', '~/screens/a', marquee('abcdefghij', { restart: false }));
  await clock.advance(1100);
  await write('PUT', '~/screens/a', marquee('ABCDEFGHIJ', { restart: false }));
  expect(glass()[0].trim()).toBe('BCDE');
  await write('POST', '~/notifications', { text: 'Ring', ttlMs: 1000 });
  await clock.advance(1100);
  expect(glass()[0].trim()).toBe('DEFG');
});

it('counts only visible time with ttlWhileVisible, also after a restart', async () => {
  const first = await testDaemon();
  await first.write('PUT', '~/screens/top', text('Top', { priority: 60 }));
  await first.write('PUT', '~/screens/brief', text('Brief', { ttlMs: 2000, ttlWhileVisible: true }));
  await first.clock.advance(5000);
  await first.stop();

  const { write, clock, glass } = await testDaemon({}, { stateDir: first.stateDir });
  await clock.advance(5000);
  await write('DELETE', '~/screens/top');
  await clock.advance(1800);
  expect(glass()[0].trim()).toBe('Brief');
  await clock.advance(400);
  expect(glass()[0].trim()).toBe('');
});

it('steps through equal screens and holds one', async () => {
  const { write, call, clock, glass } = await testDaemon();
  for (const name of 'abc') await write('PUT', `~/screens/${name}`, text(name));
  await write('POST', '~/rotation', { step: -1, hold: true });
  await clock.advance(7000);
  expect([glass()[0].trim(), (await call('GET', '~/screens')).held]).toEqual(['c', true]);
  await write('POST', '~/rotation', { step: 1 });
  await write('POST', '~/rotation', { hold: false });
  expect(glass()[0].trim()).toBe('a');
  await clock.advance(5100);
  expect(glass()[0].trim()).toBe('b');
});
