/** Every error code of the API, with its HTTP status. Codes are stable. */
export const PROBLEM_STATUS = {
  'invalid-request': 400,
  'invalid-body': 400,
  'invalid-argument': 400,
  'confirmation-required': 400,
  'not-supported': 400,
  unauthorized: 401,
  forbidden: 403,
  'origin-not-allowed': 403,
  'host-not-allowed': 403,
  'not-found': 404,
  'method-not-allowed': 405,
  'request-timeout': 408,
  'address-in-use': 409,
  'body-too-large': 413,
  'unsupported-media-type': 415,
  'upgrade-required': 426,
  'rate-limited': 429,
  'limit-reached': 429,
  'headers-too-large': 431,
  'internal-error': 500,
  'verify-failed': 502,
  'display-offline': 503,
  'bus-unavailable': 503,
  'not-ready': 503,
} as const;

export type ProblemCode = keyof typeof PROBLEM_STATUS;

/** RFC 9457. */
export interface ProblemBody {
  type: string;
  title: string;
  status: number;
  code: ProblemCode;
  detail: string;
  [extension: string]: unknown;
}

/** A refusal that a client should see. `detail` names the cause and says what to do. */
export class Problem extends Error {
  readonly status: number;

  constructor(
    readonly code: ProblemCode,
    detail: string,
    private readonly extensions: Record<string, unknown> = {},
  ) {
    super(detail);
    this.status = PROBLEM_STATUS[code];
  }

  toJSON(): ProblemBody {
    const { status, code, message } = this;
    const title = code.charAt(0).toUpperCase() + code.slice(1).replaceAll('-', ' ');
    return { ...this.extensions, type: `urn:lcdhub:problem:${code}`, title, status, code, detail: message };
  }
}

/** A client's own word, short enough to quote back. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 64 ? `${text.slice(0, 64)}…` : text);
}

/** `known` is undefined for a caller who may not list them. */
export function notFound(kind: string, name: string, known: readonly string[] | undefined): Problem {
  const listed = known?.length ? `Use one of: ${known.join(', ')}.` : 'There are none.';
  const cure = known ? listed : 'Check the name; a token with the read scope can list them.';
  return new Problem('not-found', `There is no ${kind} ${quote(name)}. ${cure}`);
}

export function limitReached(limit: number, things: string, cure: string): Problem {
  return new Problem('limit-reached', `The limit of ${limit} ${things} is reached. ${cure}`);
}

/** Anything that is not a refusal is our own fault: the log gets it, and the client a plain notice. */
export function asProblem(error: unknown, log: { error(details: object, message: string): void }): Problem {
  if (error instanceof Problem) return error;
  log.error({ err: error }, 'A request failed unexpectedly');
  return new Problem(
    'internal-error',
    'This is a fault in lcdhub. Its log has the details; please report it.',
  );
}
