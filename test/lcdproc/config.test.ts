import { expect, it } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { startLcdproc } from '../../server/bridges/lcdproc/index.js';
import { ListenError } from '../../server/http/listen.js';
import { expectProblem, load } from '../config/rig.js';
import { testDaemon } from '../support/daemon.js';
import { lcdprocDaemon, openClient, screen } from './rig.js';

const virtual = { driver: 'bv4618', bus: 'virtual', size: '20x4' };
const displays = { hall: virtual, shed: virtual };

it.each(['lcdproc:', 'lcdproc: {}', 'lcdproc: true'])('turns on with `%s`, on loopback', (text) => {
  expect(load(text).lcdproc).toMatchObject([
    { host: '127.0.0.1', port: 13666, display: 'demo', tickMs: 125 },
  ]);
});

it.each(['version: 1', 'lcdproc: false'])('stays off with `%s`', (text) => {
  expect(load(text).lcdproc).toBeUndefined();
});

it('takes keys that YAML reads as numbers', () => {
  expect(load('lcdproc: { keys: { 5: Enter, 2: 2 } }').lcdproc[0].keys).toEqual({ 5: 'Enter', 2: '2' });
});

it.each([
  [null, /lcdproc\.display: is missing, and there are several displays\. Use hall or shed/],
  [{ display: 'hal' }, /there is no display "hal".*hall/],
  [{ display: 'hall', host: '127.0.0.1:13666' }, /lcdproc\.host: is not an IP address/],
  [{ display: 'hall', port: 8420 }, /HTTP is served on port 8420/],
  [{ display: 'hall', keys: { A: 'two words' } }, /lcdproc\.keys\.A/],
  [[{ display: 'hall' }, { display: 'shed' }], /another listener has port 13666/],
  [[{ display: 'hall' }, { display: 'hall', port: 1 }], /another listener serves "hall"/],
])('explains %j', (lcdproc, pattern) => {
  expectProblem(() => resolveConfig({ displays, lcdproc }), pattern);
});

it('serves each display on a port of its own', async () => {
  const lcdproc = Object.keys(displays).map((display) => ({ display, port: 0 }));
  const { logs, clock, glass } = await testDaemon({ displays, lcdproc });
  for (const { display, lcdprocPort } of logs.filter((line) => line.lcdprocPort)) {
    await (await openClient(lcdprocPort)).send('hello', ...screen(display));
  }
  await clock.advance(300);
  expect([glass('hall')[0].trim(), glass('shed')[0].trim()]).toEqual(['hall', 'shed']);
});

it('names the cure for a port that is taken', async () => {
  const { config, hub, port } = await lcdprocDaemon();
  const error = await startLcdproc({ ...config.lcdproc[0], port }, hub).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ListenError);
  expect(error.message).toMatch(/the port is in use\. If LCDd has it/);
});

it('hangs up at shutdown', async () => {
  const { client, stop } = await lcdprocDaemon();
  const { closed } = await client(...screen('a'));
  await stop();
  expect(await closed).toBe('');
});
