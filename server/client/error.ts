import type { Problem } from './api.js';

/** The daemon's codes, and two that arise on this side. */
export type ErrorCode = Problem['code'] | 'unreachable' | 'bad-response';

/** A call that failed. `detail`, which is also the message, names the cause and says what to do. */
export class LcdhubError extends Error {
  override readonly name = 'LcdhubError';

  constructor(
    readonly code: ErrorCode,
    /** The HTTP status, or 0 where there was no answer. */
    readonly status: number,
    readonly detail: string,
    /** The daemon's whole answer, if it gave one. */
    readonly problem?: Problem,
  ) {
    super(detail);
  }
}

export function refusal(problem: Problem): LcdhubError {
  return new LcdhubError(problem.code, problem.status, problem.detail, problem);
}
