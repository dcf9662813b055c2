import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { eventually, withDaemon } from './rig.js';

const MAIN = new URL('../../dist/server/cli/main.js', import.meta.url).pathname;

test('scripts share a display through screens and values', async () => {
  const { run, lines } = await withDaemon();
  await run([
    'write',
    '--screen',
    'temp',
    '--priority',
    '60',
    '--ttl',
    '1h',
    '--template',
    'Out {{ out.t }}',
  ]);
  await run(['set', 'out'], { input: '{"t": -4}\n' });
  expect(await lines()).toEqual(['Out -4', '']);
  const [screens, values] = await Promise.all([run(['screens']), run(['values'])]);
  expect(screens.stdout).toMatch(/^temp +60 +3600s +yes +Out \{\{ out\.t \}\}$/m);
  expect(values.stdout).toMatch(/^out +pushed +\d+s +\{"t":-4\}$/m);
  await run(['clear', '--screen', 'temp']);
  expect(await lines()).toEqual(['', '']);
});

test('write reads escapes only with -e', async () => {
  const { run, lines } = await withDaemon();
  expect((await run(['write', 'a\\nb'])).stderr).toContain('add -e');
  await run(['write', '-e', 'One\\n21\\xc2\\xb0 \\u00b5']);
  expect(await lines()).toEqual(['One', '21° µ']);
});

test('write takes text that is cut in mid-letter, from a pipe or as an argument', async () => {
  const { run, lines, daemon } = await withDaemon();
  const input = Buffer.from('Привет').subarray(0, 9);
  const asArgument = `"$0" "$1" write --url "$2" --row 1 "$(printf Привет | head -c 9)"`;
  const piped = await run(['write', '--follow', '--row', '0'], { input });
  const typed = await promisify(execFile)('sh', ['-c', asArgument, process.execPath, MAIN, daemon.url]);
  expect(await lines()).toEqual(['Прив', 'Прив']);
  for (const { stderr } of [piped, typed]) expect(stderr).toContain('middle of a letter');
});

test('ask takes decimals and a starting value', async () => {
  const { run, lines, press } = await withDaemon();
  const asking = run(['ask', 'number', 'Target', '--decimals', '1', '--step', '0.5', '--value', '20.5']);
  await eventually(async () => (await lines()).join()).toContain('20.5');
  await press('A', '#');
  expect((await asking).stdout).toBe('21\n');
});

test('list, show and screens say what keeps a screen from showing, and rotate steps to it', async () => {
  const { run, lines, client } = await withDaemon();
  await client.text('hall', 'Hello');
  await client.call('screen', { display: 'hall', name: 'news', text: 'News', durationMs: 600_000 });
  await run(['rotate', 'hold']);
  const outputs = await Promise.all(['list', 'show', 'screens'].map((command) => run([command])));
  for (const { stdout } of outputs) expect(stdout).toMatch(/takes turns with `news`.*lcdhub clear/);
  expect(outputs[2].stdout).toMatch(/on hold .* `lcdhub rotate release`/);
  const before = await lines();
  await run(['rotate', 'next']);
  expect([before[0], (await lines())[0]].sort()).toEqual(['Hello', 'News']);
});
