const UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['m', 60],
  ['s', 1],
] as const;
/** No row is wider. */
const WIDEST = 80;

const widthOf = (width: unknown): number => Math.min(Number(width), WIDEST);

/** What a display needs beyond Liquid's own filters. */
export const FILTERS: Record<string, (value: unknown, argument?: unknown) => unknown> = {
  /** Unlike `round`, it keeps a final zero, so that a reading does not change its width. */
  fixed(value, digits = 0) {
    const number = Number.parseFloat(String(value));
    return Number.isNaN(number) ? undefined : number.toFixed(Math.min(Math.max(Number(digits), 0), 10));
  },
  pad_left: (value, width) => String(value).padStart(widthOf(width)),
  pad_right: (value, width) => String(value).padEnd(widthOf(width)),
  /** Seconds as their two largest units, such as 3d 4h. */
  duration(value) {
    let left = Math.floor(Number(value));
    if (!(left >= 0)) return undefined;
    const parts = UNITS.map(([unit, seconds]) => {
      const count = Math.floor(left / seconds);
      left -= count * seconds;
      return { unit, count };
    });
    const first = parts.findIndex(({ unit, count }) => count > 0 || unit === 's');
    return parts
      .slice(first, first + 2)
      .map(({ unit, count }) => `${count}${unit}`)
      .join(' ');
  },
};
