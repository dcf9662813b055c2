import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { emulateBoard } from '../../stand-in/board.js';
import { DeviceStandIn } from '../../stand-in/devices.js';
import { programPath, startChild } from '../rig/child.js';
import { ms, section, table, verdict } from '../rig/report.js';
import { defer, patiently, scratchDir } from '../rig/scope.js';
import { FRAME_MS, NO_RATE_LIMIT } from '../rig/servers.js';
import { median, percentile } from '../rig/stats.js';

const BIN = fileURLToPath(new URL('../../../dist/server/cli/main.js', import.meta.url));
const WARM_UP = 50;
const FRAMES = 200;
const MOST_MS = 5;

/** The built daemon with a 20x4 on GPIO pins, and programs/turns.js inside it. */
async function startWatchedDaemon() {
  const standIn = await DeviceStandIn.start();
  defer(() => standIn.stop());
  const board = await emulateBoard('gpio', { size: '20x4' });
  standIn.addChip().connect(board.emulator);
  const stateDir = await scratchDir();
  const file = join(stateDir, 'lcdhub.json');
  const displays = { lcd: { driver: 'gpio', bus: 'gpio', size: '20x4' } };
  await writeFile(file, JSON.stringify({ server: NO_RATE_LIMIT, stateDir, displays }));
  const args = ['--import', programPath('turns.js'), BIN, 'serve', '--config', file, '--port', '0'];
  const { child, printed } = startChild(process.execPath, args, { env: standIn.env, ipc: true });
  const [, url] = await printed(/listening on (http:\/\/[\d.]+:\d+)\D/);
  async function ask(message: string) {
    child.send(message);
    return (await patiently(once(child, 'message'), () => 'turns.js did not answer.'))[0];
  }
  return { board, url, ask };
}

async function timeFrame({ board, url, ask }, index: number) {
  const lines = Array.from({ length: 4 }, () => String(index % 10).repeat(20));
  const init = {
    method: 'PUT',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ lines }),
  };
  await ask('start');
  const startedMs = performance.now();
  const response = await fetch(`${url}/v1/displays/lcd/text?wait=true`, init);
  const answer = await response.text();
  const frameMs = performance.now() - startedMs;
  const longest = await ask('stop');
  await sleep(FRAME_MS);
  const { violations } = board.emulator.lcd;
  if (!response.ok || String(board.glass()) !== String(lines) || violations.length > 0)
    throw new Error(`Frame ${index} went wrong: ${JSON.stringify([answer, board.glass(), violations])}`);
  return { frameMs, ...longest };
}

export async function gpio({ quick }) {
  const samples = quick ? 5 : FRAMES;
  const daemon = await startWatchedDaemon();
  const frames = [];
  for (let index = 0; index < WARM_UP + samples; index++) frames.push(await timeFrame(daemon, index));
  const of = (figure: string) => frames.slice(WARM_UP).map((frame) => frame[figure]);
  const spread = (samples: number[]) =>
    [median(samples), percentile(samples, 99), Math.max(...samples)].map(ms);
  const met = Math.max(...of('ownMs')) <= MOST_MS;
  return section(
    'A 20x4 on GPIO pins (`gpio`)',
    `${samples} frames in which every cell changes, after ${WARM_UP} to warm up. Every turn of the daemon's event ` +
      'loop is timed, from before the request until after the answer. The target leaves out the time for which ' +
      "the kernel gave the daemon's core to another process.",
    table(
      ['Figure', 'Median', '99th percentile', 'Worst', 'Target'],
      [
        ["A frame's longest turn", ...spread(of('ownMs')), `at most ${MOST_MS} ms: ${verdict(met)}`],
        ['The same, with waits for a core', ...spread(of('wallMs'))],
        ['From the request to the answer', ...spread(of('frameMs'))],
      ],
    ),
  );
}
