/** By nearest rank, so the result is always one of the samples. */
export function percentile(samples: number[], rank: number) {
  if (samples.length === 0) throw new Error('There are no samples.');
  return samples.toSorted((a, b) => a - b)[Math.ceil((rank / 100) * samples.length) - 1];
}

export const median = (samples: number[]) => percentile(samples, 50);

export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/**
 * Pauses that meet a tick of this period at every phase: one at random from each of `count` equal slices,
 * shuffled. Their median settles in far fewer samples than that of independent ones.
 */
export function phases(count: number, periodMs: number) {
  return Array.from({ length: count }, (_, slice) => ({
    ms: ((slice + Math.random()) / count) * periodMs,
    order: Math.random(),
  }))
    .sort((a, b) => a.order - b.order)
    .map(({ ms }) => ms);
}
