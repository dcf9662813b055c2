const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
] as const;

/** In its largest whole unit, such as `3 min`. */
export function roughTime(ms: number): string {
  const [unit, size] = UNITS.find(([, size]) => ms >= size) ?? ['s', 1000];
  return `${Math.floor(ms / size)} ${unit}`;
}

export function hex(byte: number): string {
  return `0x${byte.toString(16).padStart(2, '0')}`;
}

/** For a failed call. */
export function explain(error: Error): string {
  const isTimeout = error instanceof DOMException;
  return isTimeout ? 'The daemon did not answer in time. Check the network, and try again.' : error.message;
}
