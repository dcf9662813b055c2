export interface Timer {
  cancel(): void;
}

/** Everything that waits takes a clock, so that tests can run hours in milliseconds. */
export interface Clock {
  /** Monotonic milliseconds, with fractions. */
  now(): number;
  /** Milliseconds since 1970. It jumps when a Pi without a clock chip first reaches NTP. */
  wall(): number;
  /** Calls back once, and never early: datasheet delays are minimums. */
  after(ms: number, callback: () => void): Timer;
}

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => performance.now(),
  wall: () => Date.now(),
  after(ms, callback) {
    const due = performance.now() + ms;
    const arm = (left: number): NodeJS.Timeout =>
      setTimeout(fire, Math.min(Math.ceil(left), LONGEST_TIMEOUT_MS));
    // Node counts whole milliseconds, so a timeout can fire up to one too soon.
    const fire = (): void => {
      const left = due - performance.now();
      if (left > 0) handle = arm(left);
      else callback();
    };
    let handle = arm(Math.max(ms, 0));
    return {
      cancel() {
        clearTimeout(handle);
      },
    };
  },
};

export function sleep(clock: Clock, ms: number): Promise<void> {
  return ms > 0 ? new Promise((resolve) => clock.after(ms, resolve)) : Promise.resolve();
}
