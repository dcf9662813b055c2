import { Type, type TUnsafe } from '@sinclair/typebox';
import type { Board } from '../../drivers/board.js';
import { fields, oneOf } from '../../drivers/schema.js';
import type { Timing } from '../../drivers/timing.js';

type TimingSettings = Timing['preset'] | Pick<Timing, 'preset' | 'margin'>;

const preset = oneOf(['safe', 'fast'], {
  default: 'safe',
  description: '`fast` is for a bus that honours clock stretching.',
});
const margin = Type.Number({ minimum: 0.1, maximum: 100, default: 1, description: 'Multiplies the delays.' });

export function timingSchema(board: Board): TUnsafe<TimingSettings> {
  const delays = Object.entries(board.timing.safe).map(([name, ms]) => {
    const description = `In the safe preset: ${ms}.`;
    return [name, Type.Optional(Type.Number({ minimum: 0, maximum: 10_000, description }))] as const;
  });
  const anyOf = [preset, fields({ preset, margin, ...Object.fromEntries(delays) })];
  return Type.Unsafe<TimingSettings>({ anyOf, default: 'safe' });
}

export function timingOf(given: TimingSettings): Timing {
  const { preset, margin, ...overrides } = typeof given === 'string' ? { preset: given, margin: 1 } : given;
  return { preset, margin, overrides };
}
