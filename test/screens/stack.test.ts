import { expect, test } from 'vitest';
import { BLANK_MAIN, ScreenStack } from '../../server/screens/stack.js';

function stackOf(...specs) {
  const stack = new ScreenStack();
  const put = (name, more = {}, nowMs = 0) =>
    stack.put({ ...BLANK_MAIN, name, widgets: [{ type: 'text', text: name }], ...more }, nowMs);
  for (const [name, more] of specs) put(name, more);
  /** Each change of screen between two times, following only the times that the stack asks for. */
  const timeline = (fromMs, toMs) => {
    const changes = [];
    for (let nowMs = fromMs; nowMs <= toMs;) {
      const nextMs = stack.advance(nowMs);
      const name = stack.visible?.spec.name ?? '-';
      if (!changes.at(-1)?.endsWith(` ${name}`)) changes.push(`${nowMs} ${name}`);
      nowMs = nextMs;
    }
    return changes;
  };
  return { stack, put, timeline };
}

const notice = (ttlMs, priority = 80) => ({ kind: 'notification', priority, ttlMs });

test('equals take turns of their own length, and lower ones never show', () => {
  const { timeline } = stackOf(['a'], ['low', { priority: 49 }], ['b', { durationMs: 1000 }]);
  expect(timeline(0, 12_000)).toEqual(['0 a', '5000 b', '6000 a', '11000 b', '12000 a']);
});

test('a lone screen asks for no timer, and a blank main takes no turn', () => {
  const { stack } = stackOf(['main', { widgets: [{ type: 'text', text: '  ' }] }], ['a', { priority: 1 }]);
  expect([stack.advance(0), stack.visible.spec.name]).toEqual([Infinity, 'a']);
});

test('updating a screen neither lengthens its turn nor moves it in the rotation', () => {
  const { put, timeline } = stackOf(['a'], ['b'], ['c']);
  timeline(0, 0);
  put('a', {}, 4000);
  expect(timeline(4000, 10_000)).toEqual(['4000 a', '5000 b', '10000 c']);
});

test("a screen's lifetime runs from its last put, visible or not", () => {
  const { stack, put, timeline } = stackOf(
    ['top', { priority: 60, ttlMs: 1000 }],
    ['hidden', { ttlMs: 1200 }],
  );
  put('top', { priority: 60, ttlMs: 1000 }, 900);
  expect(timeline(900, 9000)).toEqual(['900 top', '1900 -']);
  expect(stack.all()).toEqual([]);
});

test('equal notifications queue, each for its full time', () => {
  const { timeline } = stackOf(['a'], ['one', notice(1000)], ['two', notice(2000)]);
  expect(timeline(0, 9000)).toEqual(['0 one', '1000 two', '3000 a']);
});

test("a covered notification's time stands still", () => {
  const { put, timeline } = stackOf(['mild', notice(1000)]);
  timeline(0, 0);
  put('urgent', notice(5000, 95), 400);
  expect(timeline(400, 9000)).toEqual(['400 urgent', '5400 mild', '6000 -']);
});

test('the rotation resumes where a notification broke in', () => {
  const { put, timeline } = stackOf(['a'], ['b']);
  timeline(0, 5000);
  put('notice', notice(1000), 6000);
  expect(timeline(6000, 12_000)).toEqual(['6000 notice', '7000 b', '11000 a']);
});

test('a higher screen that keeps coming back starves no one', () => {
  const { put, timeline } = stackOf(['a'], ['b'], ['c']);
  timeline(0, 5000);
  put('high', { priority: 60, ttlMs: 1000 }, 9000);
  expect(timeline(9000, 12_000)).toEqual(['9000 high', '10000 b', '11000 c']);
});
