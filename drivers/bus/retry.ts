import { BusError } from './error.js';

/** With one transfer in fifty failing, four in a row fail once in six million. */
export const TRIES = 4;

/** The transfers of one board. A failure counts even if a second try made up for it. */
export interface Tally {
  passed: number;
  failed: number;
}

/** Noise can cause this error, and it came at once, so another try costs next to nothing. */
export function isGlitch(error: unknown): boolean {
  return error instanceof BusError && (error.code === 'no-answer' || error.code === 'bus-error');
}

/** Only for work that does no harm if all or part of it happens twice: a read, or setting one register. */
export async function retry<T>(work: () => Promise<T>, onRetry?: () => void): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      if (tries === TRIES || !isGlitch(error)) throw error;
      onRetry?.();
    }
  }
}

/** Gives undefined in place of a glitch. */
export async function unlessGlitch<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (isGlitch(error)) return undefined;
    throw error;
  }
}
