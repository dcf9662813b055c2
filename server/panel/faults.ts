import { BusError } from '../../drivers/bus/error.js';
import type { Fault } from '../api/display-schemas.js';
import { Problem } from '../api/problem.js';

export function faultOf(error: unknown): Fault {
  if (error instanceof BusError) return { code: error.code, message: error.message, cure: error.cure };
  const message = error instanceof Error ? error.message : String(error);
  return { code: 'driver-fault', message, cure: 'This is a fault in lcdhub; please report it.' };
}

/** A wrong answer is quoted in its message, and another wrong answer is no news. */
export function sameCause(a: Fault | undefined, b: Fault | undefined): boolean {
  return a?.code === b?.code && (a?.code === 'bad-answer' || a?.message === b?.message);
}

export const STOPPED: Fault = {
  code: 'stopped',
  message: 'The daemon is stopping, or is reloading this display.',
  cure: 'Try again in a moment.',
};

export function offlineProblem(fault: Fault): Problem {
  return new Problem('display-offline', `The display is offline. ${fault.message} ${fault.cure}`, {
    error: fault,
  });
}
