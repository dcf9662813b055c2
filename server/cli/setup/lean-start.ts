import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

const LEAN_FLAGS = [
  // With memory to spare, V8 lets garbage grow to three times what is alive before it collects.
  '--heap-growing-percent=30',
  // Each of the optimising compiler's threads keeps the memory that its largest job took.
  '--max-optimized-bytecode-size=2000',
  '--max-inlined-bytecode-size-cumulative=300',
];

/** Both halves together, as with `--max-semi-space-size=2`. That flag cannot be set once Node runs. */
const YOUNG_BYTES = 4 * 2 ** 20;
const OWN_SIZE = /--(max|min)[-_]semi[-_]space[-_]size/;
/** V8 shrinks it again when the daemon is idle. */
const SHRUNK_CHECK_MS = 2000;

/** It grows in collections, but watching each one slows a flood. So they are watched only while it may grow. */
function letYoungGrowToLimit(): void {
  const collections = new PerformanceObserver(check);
  function check(): void {
    const young = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    const hasRoom = (young?.space_size ?? 0) < 0.75 * YOUNG_BYTES;
    setFlagsFromString(`--semi-space-growth-factor=${hasRoom ? 2 : 1}`);
    if (hasRoom) collections.observe({ entryTypes: ['gc'] });
    else {
      collections.disconnect();
      setTimeout(check, SHRUNK_CHECK_MS).unref();
    }
  }
  check();
}

/**
 * Keeps V8 small however the daemon was started. Its young generation, unless the owner has chosen a size, would
 * grow to 32 MB under load. Everything that start-up allocates survives, which V8 takes for a reason
 * to enlarge it, so it may grow only once `start` is over.
 */
export async function startLean(start: () => Promise<void>): Promise<void> {
  for (const flag of LEAN_FLAGS) setFlagsFromString(flag);
  if (OWN_SIZE.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '))) return start();
  setFlagsFromString('--semi-space-growth-factor=1');
  await start();
  letYoungGrowToLimit();
}
