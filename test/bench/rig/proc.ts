import { readdirSync, readFileSync } from 'node:fs';
import { monotonicMs } from '../../stand-in/monotonic.js';

/** /proc counts in ticks of USER_HZ, which is 100. */
const TICK_MS = 10;

/** The allowance for "flat" and "no growth": resident memory moves with each garbage collection. */
export const FLAT_MB = 3;
/** The target under a flood and through the soak. */
export const MOST_MB = 90;

export function residentMb(pid: number) {
  return Number(/VmRSS:\s*(\d+) kB/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
}

/** The most that it has ever had resident. */
export function peakResidentMb(pid: number) {
  return Number(/VmHWM:\s*(\d+) kB/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
}

export const descriptors = (pid: number) => readdirSync(`/proc/${pid}/fd`).length;

/** User and system time of all threads: fields 14 and 15, counted here from the third. */
function cpuMs(pid: number) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
  return (Number(fields[11]) + Number(fields[12])) * TICK_MS;
}

/** Starts counting. The result gives the processor time used since, and its percentage of one core. */
export function meterCpu(pid: number) {
  const [fromMs, usedMs] = [monotonicMs(), cpuMs(pid)];
  return () => {
    const ms = cpuMs(pid) - usedMs;
    return { ms, percent: (100 * ms) / (monotonicMs() - fromMs) };
  };
}

/** For shares so small that ticks are too coarse: the scheduler's own nanoseconds, of all threads. */
export function meterCpuFinely(pid: number) {
  const usedMs = () =>
    readdirSync(`/proc/${pid}/task`)
      .map((thread) => parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8')) / 1e6)
      .reduce((a, b) => a + b);
  const [fromMs, beforeMs] = [monotonicMs(), usedMs()];
  return () => (100 * (usedMs() - beforeMs)) / (monotonicMs() - fromMs);
}
