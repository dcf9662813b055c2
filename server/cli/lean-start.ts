import { setFlagsFromString } from 'node:v8';

/**
 * Everything that start-up allocates survives, which V8 takes for a reason to enlarge its young generation.
 * That would keep 10 to 20 MB more resident, so it may grow only once `start` is over.
 */
export async function startLean(start: () => Promise<void>): Promise<void> {
  setFlagsFromString('--semi-space-growth-factor=1');
  await start();
  setFlagsFromString('--semi-space-growth-factor=2');
}
