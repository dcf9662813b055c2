import type { Clock, Timer } from '../../drivers/clock.js';

const LOOK_MS = 10_000;
/** Saved dates are rounded to seconds. */
const TOLERANCE_MS = 2000;

/** Calls back when the system's clock has been set, as when a Pi without a clock chip first reaches NTP. */
export function watchClockSteps(clock: Clock, stepped: () => void): Timer {
  const offset = (): number => clock.wall() - clock.now();
  let knownMs = offset();
  const look = (): void => {
    timer = clock.after(LOOK_MS, look);
    if (Math.abs(offset() - knownMs) <= TOLERANCE_MS) return;
    knownMs = offset();
    stepped();
  };
  let timer = clock.after(LOOK_MS, look);
  return {
    cancel() {
      timer.cancel();
    },
  };
}
