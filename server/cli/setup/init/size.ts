import type { Plan } from './file.js';

/** Where a board is mostly sold in another size than 16x2. */
const USUAL_SIZES: Record<string, string | undefined> = {
  ssd1306: '21x8',
  sh1106: '21x8',
  'matrix-orbital': '20x4',
};
/** The commonest model of each size first. */
const CRYSTALFONTZ = [
  { size: '16x2', models: ['533', '633'] },
  { size: '20x2', models: ['631'] },
  { size: '20x4', models: ['635', '735', '835'] },
];
/** LCDproc's wiring. */
const PINS = 'rs: 7, e: 8, d4: 25, d5: 24, d6: 23, d7: 18';

export function usualSize({ board, options }: Pick<Plan, 'board' | 'options'>): string {
  const ofModel = CRYSTALFONTZ.find(({ models }) => models.includes(options.model ?? ''));
  return ofModel?.size ?? USUAL_SIZES[board.name] ?? '16x2';
}

/** The plan at this size, with the settings that follow from it. */
export function sized(plan: Omit<Plan, 'size'>, size: string): Plan {
  const { board, options } = plan;
  const model = options.model ?? CRYSTALFONTZ.find((known) => known.size === size)?.models[0];
  const pins = board.bus === 'gpio' ? `{ ${PINS}${size === '40x4' ? ', e2: 22' : ''} }` : undefined;
  return { ...plan, size, options: { ...options, model, pins } };
}
