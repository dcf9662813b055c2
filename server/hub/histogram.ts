const BOUNDS_SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, Infinity];

/** One line of a scrape. `suffix` follows the metric's name. */
export type Sample = [labels: Record<string, string | number>, value: number, suffix?: string];

/** Times, by the value of one label, in plain numbers. */
export class Histogram {
  private readonly series = new Map<string, { counts: number[]; sum: number }>();

  constructor(private readonly label: string) {}

  observe(labelValue: string, ms: number): void {
    let series = this.series.get(labelValue);
    if (!series) this.series.set(labelValue, (series = { counts: BOUNDS_SECONDS.map(() => 0), sum: 0 }));
    const seconds = ms / 1000;
    const bucket = BOUNDS_SECONDS.findIndex((bound) => seconds <= bound);
    series.counts[bucket] = (series.counts[bucket] ?? 0) + 1;
    series.sum += seconds;
  }

  samples(): Sample[] {
    return [...this.series].flatMap(([value, { counts, sum }]): Sample[] => {
      const labels = { [this.label]: value };
      let total = 0;
      const buckets = BOUNDS_SECONDS.map((bound, bucket): Sample => {
        total += counts[bucket] ?? 0;
        return [{ le: bound === Infinity ? '+Inf' : bound, ...labels }, total, '_bucket'];
      });
      return [...buckets, [labels, sum, '_sum'], [labels, total, '_count']];
    });
  }
}
