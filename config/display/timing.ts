import { Type, type TUnsafe } from '@sinclair/typebox';
import type { Board } from '../../drivers/board.js';
import { fields, oneOf } from '../../drivers/schema.js';
import type { Timing } from '../../drivers/timing.js';

type TimingSettings = Timing['preset'] | Pick<Timing, 'preset' | 'margin'>;

const PRESETS = ['auto', 'safe', 'fast'] as const;
const description =
  '`auto` tries short delays on a board whose replies can prove them, and is otherwise `safe`. ' +
  '`fast` is for a bus that honours clock stretching.';
/** Whoever tunes delays by hand has a board that needs it, so a section builds on `safe`. */
const preset = oneOf(PRESETS, { default: 'safe', description });
const margin = Type.Number({ minimum: 0.1, maximum: 100, default: 1, description: 'Multiplies the delays.' });

export function timingSchema(board: Board): TUnsafe<TimingSettings> {
  const delays = Object.entries(board.timing.safe).map(([name, ms]) => {
    const notes = { minimum: 0, maximum: 10_000, description: `In the safe preset: ${ms}.` };
    return [name, Type.Optional(Type.Number(notes))] as const;
  });
  const usual = board.timing.short ? 'auto' : 'safe';
  const anyOf = [
    oneOf(PRESETS, { default: usual, description }),
    fields({ preset, margin, ...Object.fromEntries(delays) }),
  ];
  return Type.Unsafe<TimingSettings>({ anyOf, default: usual });
}

export function timingOf(given: TimingSettings): Timing {
  const { preset, margin, ...overrides } = typeof given === 'string' ? { preset: given, margin: 1 } : given;
  return { preset, margin, overrides };
}
