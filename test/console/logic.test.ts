import { execFileSync } from 'node:child_process';
import { expect, it, onTestFinished, vi } from 'vitest';
import { curlLine } from '../../server/console/browser/curl.js';
import { keyLayout } from '../../server/console/browser/key-layout.js';
import { newestWins } from '../../server/console/browser/newest-wins.js';

/** The arguments that a shell would hand to curl. */
const argumentsOf = (line) =>
  execFileSync('sh', ['-c', `curl() { printf '%s\\0' "$@"; }; ${line}`], {
    env: { ...process.env, LCDHUB_TOKEN: 'T' },
  })
    .toString()
    .split('\0')
    .slice(0, -1);

it('gives a curl line that a shell passes on unchanged', () => {
  const text = 'it\'s "$HOME" `id` \\ !\n21°';
  expect(argumentsOf(curlLine('http://[::1]:8420/lcd', 'text', { display: 'hall', text }, true))).toEqual([
    ...['-X', 'PUT', 'http://[::1]:8420/lcd/v1/displays/hall/text'],
    ...['-H', 'Authorization: Bearer T', '-d', JSON.stringify({ text })],
  ]);
});

it('keeps what is in the path out of the body', () => {
  expect(curlLine('http://pi', 'deleteScreen', { display: 'hall', name: 'notification:1' }, false)).toBe(
    'curl -X DELETE http://pi/v1/displays/hall/screens/notification%3A1',
  );
});

it("sends a value as the whole body, and its lifetime and a prompt's wait in the query", () => {
  const value = { display: 'lcd', name: 'sky', value: {}, ttlMs: 5000 };
  expect(curlLine('http://pi', 'value', value, false)).toBe(
    "curl -X PUT 'http://pi/v1/displays/lcd/values/sky?ttlMs=5000' -d '{}'",
  );
  expect(curlLine('http://pi', 'prompt', { display: 'lcd', type: 'pin', wait: true }, false)).toBe(
    `curl -X POST 'http://pi/v1/displays/lcd/prompts?wait=true' -d '{"type":"pin"}'`,
  );
});

it('lays out a known keypad as it is printed, and any other in order', () => {
  expect(keyLayout([...'#*0123456789'])).toEqual({ columns: 3, cells: [...'123456789*0#'] });
  expect(keyLayout(['F10', 'F2', 'OK'])).toEqual({ columns: 3, cells: ['F2', 'F10', 'OK'] });
});

it('answers a flood of triggers with one more run', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const work = vi.fn(() => Promise.resolve());
  const trigger = newestWins(work, 40);
  for (let count = 0; count < 100; count++) trigger();
  expect(work).toHaveBeenCalledTimes(1);
  await vi.runAllTimersAsync();
  expect(work).toHaveBeenCalledTimes(2);
  trigger();
  expect(work).toHaveBeenCalledTimes(3);
});
