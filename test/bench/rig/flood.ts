import { programPath, startChild } from './child.js';
import { meterCpu } from './proc.js';

const BUSIEST_GENERATOR_PERCENT = 80;
const LONGEST = '900s';
const LAST_LINES = Array(4).fill('LAST.'.repeat(4));

/** Debian's wrk, since a client in Node would set the pace of a bare server. */
async function startWrk(url: string, connections: number, depth: number) {
  const args = [
    '-t1',
    `-c${connections}`,
    `-d${LONGEST}`,
    '-s',
    programPath('flood.lua'),
    url,
    '--',
    `${depth}`,
  ];
  const wrk = startChild('stdbuf', ['-oL', 'wrk', ...args], { env: { PATH: process.env.PATH } });
  await wrk.printed(/connections/);

  /** Gives the answers a second. */
  async function stop() {
    const output = await wrk.interrupt();
    const [answers, failed, microseconds] = /answers (\d+) failed (\d+) microseconds (\d+)/
      .exec(output)
      .slice(1);
    if (failed !== '0' || answers === '0') throw new Error(`Writes were refused or lost:\n${output}`);
    return (1e6 * answers) / microseconds;
  }
  return { cpu: meterCpu(wrk.pid), stop };
}

/** wrk leaves writes in flight when it stops, and the daemon still carries them out. */
async function lastWriteTaken(displayUrl: string) {
  for (let before; ;) {
    const { revision } = await (await fetch(displayUrl)).json();
    if (revision === before) return;
    before = revision;
  }
}

/**
 * Floods these displays of a server while `work` runs. Each write changes the whole glass.
 * Each display has `connections` with `depth` writes in flight on them.
 * `lastMs` is how long a write that is sent straight after the flood takes to reach the glass, at worst.
 */
export async function flooding(
  server,
  ids: string[],
  work: () => Promise<unknown>,
  { depth = 8, connections = 1 } = {},
) {
  const clients = await Promise.all(
    ids.map((id) => startWrk(`${server.url}/v1/displays/${id}/text`, connections, depth)),
  );
  const serverCpu = meterCpu(server.pid);
  const result = await work();
  const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b);
  const cpu = { generator: sum(clients.map(({ cpu }) => cpu().percent)), server: serverCpu().percent };
  const perSecond = sum(await Promise.all(clients.map(({ stop }) => stop())));
  if (cpu.generator > BUSIEST_GENERATOR_PERCENT)
    throw new Error(
      `The load generator took ${cpu.generator.toFixed(0)}% of a core, so it may have set the pace.`,
    );

  const delays = ids
    .filter((id) => server.glasses[id])
    .map(async (id) => {
      await lastWriteTaken(`${server.url}/v1/displays/${id}`);
      const sentMs = await server.write(id, LAST_LINES);
      return (await server.glasses[id].shows(LAST_LINES)) - sentMs;
    });
  return { result, perSecond, cpu, lastMs: Math.max(...(await Promise.all(delays))) };
}
