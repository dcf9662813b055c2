import { LcdhubError, type ErrorCode } from '../client/error.js';
import { say } from './output.js';

/** docs/reference/cli.md lists these, and scripts rely on them. */
export const EXIT = {
  failed: 1,
  usage: 2,
  unreachable: 3,
  token: 4,
  unavailable: 5,
  no: 6,
  cancelled: 7,
  timeout: 8,
  interrupted: 130,
} as const;

type Kind = keyof typeof EXIT;

/** Ends a command. The message names the cause and the cure. */
export class Failure extends Error {
  constructor(
    readonly kind: Kind,
    message: string,
  ) {
    super(message);
  }
}

const KINDS: Partial<Record<ErrorCode, Kind>> = {
  'invalid-request': 'usage',
  'invalid-argument': 'usage',
  'confirmation-required': 'usage',
  unreachable: 'unreachable',
  'bad-response': 'unreachable',
  unauthorized: 'token',
  forbidden: 'token',
  'display-offline': 'unavailable',
  'bus-unavailable': 'unavailable',
};

/** The daemon's advice is for HTTP clients; these cures are for a shell. */
export function explain(error: unknown): string {
  if (!(error instanceof LcdhubError)) return error instanceof Error ? error.message : String(error);
  const { code, status, detail } = error;
  if (code === 'unreachable') return `${detail} Start it with \`lcdhub serve\`, or set --url or LCDHUB_URL.`;
  if (code === 'confirmation-required') return detail.replace('"confirm": true', '--confirm');
  if (code !== 'unauthorized' || status === 0) return detail;
  const cause = process.env.LCDHUB_TOKEN?.trim() ? 'does not know this token' : 'needs a token';
  return `The daemon ${cause}. Set LCDHUB_TOKEN to one from its config.`;
}

/** Prints the error without a stack, and gives the exit code. */
export function report(error: unknown, json: boolean): number {
  const refused = error instanceof LcdhubError ? error.code : undefined;
  const kind = error instanceof Failure ? error.kind : ((refused && KINDS[refused]) ?? 'failed');
  const detail = explain(error);
  say(json ? JSON.stringify({ code: refused ?? kind, detail }) : detail);
  return EXIT[kind];
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is LcdhubError {
  return error instanceof LcdhubError && codes.includes(error.code);
}
