import { startClient } from './child.js';
import { meterCpu } from './proc.js';

const BUSIEST_GENERATOR_PERCENT = 80;

/**
 * Floods these displays of a server while `work` runs. Each write changes the whole glass, and its rows are alike.
 * Each has `connections` with `depth` writes in flight on them.
 * `lastMs` is how long after its send the last write was on the glass, at worst.
 */
export async function flooding(
  server,
  ids: string[],
  work: () => Promise<unknown>,
  { depth = 8, connections = 1, pauseMs = 0 } = {},
) {
  const generator = startClient('flood.js', { url: server.url, ids, depth, connections, pauseMs });
  await generator.next();
  const [generatorCpu, serverCpu] = [generator, server].map(({ pid }) => meterCpu(pid));
  const result = await work();
  const cpu = { generator: generatorCpu().percent, server: serverCpu().percent };
  const { perSecond, last } = await generator.ask('stop');
  if (cpu.generator > BUSIEST_GENERATOR_PERCENT)
    throw new Error(
      `The load generator took ${cpu.generator.toFixed(0)}% of a core, so it may have set the pace.`,
    );

  const delays = last
    .filter(({ id }) => server.glasses[id])
    .map(async ({ id, lines, sentMs }) => (await server.glasses[id].shows(lines)) - sentMs);
  return { result, perSecond, cpu, lastMs: Math.max(...(await Promise.all(delays))) };
}
