import { systemClock } from '../../../drivers/clock.js';
import { defer } from './scope.js';

/** A timeout can be this late. */
const SLACK_MS = 1.5;

/**
 * Until the scope ends, the emulators' timers fire on time rather than on a whole millisecond. Otherwise each reply
 * of a serial module would be late by more than its wire time. The programs under test are other processes.
 */
export function useExactTimers() {
  const { after } = systemClock;
  defer(() => (systemClock.after = after));
  systemClock.after = (ms, callback) => {
    const dueMs = performance.now() + ms;
    let immediate;
    const spin = () => (immediate = setImmediate(() => (performance.now() < dueMs ? spin() : callback())));
    const timer = ms > SLACK_MS ? after(ms - SLACK_MS, spin) : void spin();
    return {
      cancel() {
        timer?.cancel();
        clearImmediate(immediate);
      },
    };
  };
}
