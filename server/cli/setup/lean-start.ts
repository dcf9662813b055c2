import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

/** Both halves together. V8 would go on to twice this, and its own limit cannot be set once it runs. */
const YOUNG_BYTES = 16 * 2 ** 20;

function letYoungGrowToLimit(): void {
  const young = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
  const hasRoom = (young?.space_size ?? 0) < 0.75 * YOUNG_BYTES;
  setFlagsFromString(`--semi-space-growth-factor=${hasRoom ? 2 : 1}`);
}

/**
 * Everything that start-up allocates survives, which V8 takes for a reason to enlarge its young generation.
 * That would keep 10 to 20 MB more resident, so it may grow only once `start` is over.
 */
export async function startLean(start: () => Promise<void>): Promise<void> {
  setFlagsFromString('--semi-space-growth-factor=1');
  // With memory to spare, V8 lets garbage grow to three times what is alive before it collects.
  setFlagsFromString('--heap-growing-percent=30');
  await start();
  letYoungGrowToLimit();
  new PerformanceObserver(letYoungGrowToLimit).observe({ entryTypes: ['gc'] });
}
