import type { Board } from './board.js';

export interface Timing {
  /** `auto` is `safe` on a board that has no short delays. */
  preset: 'auto' | 'safe' | 'fast';
  /** Multiplies the preset's delays. */
  margin: number;
  /** Single delays, taken as they are. */
  overrides: Readonly<Record<string, number>>;
}

type Delays = Record<string, number>;

/** With `auto`, these are the delays that the driver steps down to. */
export function delaysFor(board: Board, timing: Timing): Delays {
  return adjusted(board.timing[timing.preset === 'fast' ? 'fast' : 'safe'], timing);
}

/** The delays that `auto` tries first. */
export function shortDelaysFor({ timing: { short } }: Board, timing: Timing): Delays | undefined {
  return timing.preset === 'auto' && short ? adjusted(short, timing) : undefined;
}

function adjusted(delays: Readonly<Delays>, { margin, overrides }: Timing): Delays {
  const scaled = Object.entries(delays).map(([name, ms]) => [name, ms * margin] as const);
  return { ...Object.fromEntries(scaled), ...overrides };
}
