/** Milliseconds on the system's monotonic clock, which every process shares. */
export const monotonicMs = () => Number(process.hrtime.bigint()) / 1e6;

/** `monotonicMs()` less `systemClock.now()`. An interruption can only enlarge a sample, so the least is best. */
export const CLOCK_ORIGIN_MS = Math.min(
  ...Array.from({ length: 20 }, () => -performance.now() + monotonicMs()),
);
