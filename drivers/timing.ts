import type { Board } from './board.js';

export interface Timing {
  preset: 'safe' | 'fast';
  /** Multiplies the preset's delays. */
  margin: number;
  /** Single delays, taken as they are. */
  overrides: Readonly<Record<string, number>>;
}

export function delaysFor(board: Board, { preset, margin, overrides }: Timing): Record<string, number> {
  const scaled = Object.entries(board.timing[preset]).map(([name, ms]) => [name, ms * margin] as const);
  return { ...Object.fromEntries(scaled), ...overrides };
}
