import { createHash, timingSafeEqual } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Logger } from 'pino';
import { Problem, quote } from './problem.js';

export const SCOPES = ['read', 'write', 'keys', 'admin'] as const;
export type Scope = (typeof SCOPES)[number];

export interface TokenConfig {
  name: string;
  token: string;
  scopes: readonly Scope[];
  /** Undefined: every display. */
  displays?: readonly string[];
}

/** Who is asking, and what they may do. */
export type Caller = Omit<TokenConfig, 'token'>;

/** The caller while no tokens are configured. */
export const ANYONE: Caller = { name: '', scopes: SCOPES };

const SAFE_LENGTH = 16;

const digest = (token: string): Buffer => createHash('sha256').update(token).digest();

export class Tokens {
  private known: { digest: Buffer; caller: Caller }[] = [];
  private readonly listeners: (() => void)[] = [];

  constructor(
    tokens: readonly TokenConfig[],
    private readonly log: Logger,
  ) {
    this.replace(tokens);
  }

  get required(): boolean {
    return this.known.length > 0;
  }

  /** Gives the names of the callers that are gone, or whose secret or rights have changed. */
  replace(tokens: readonly TokenConfig[]): Set<string> {
    const before = this.known;
    for (const { name } of tokens.filter(({ token }) => token.length < SAFE_LENGTH)) {
      this.log.warn(`The token ${name} is short enough to guess. Make another with \`lcdhub token\`.`);
    }
    this.known = tokens.map(({ token, ...caller }) => ({ digest: digest(token), caller }));
    for (const listener of this.listeners) listener();
    if (before.length === 0) return new Set(this.required ? [ANYONE.name] : []);
    const changed = before.filter((old) => !this.known.some((known) => isDeepStrictEqual(known, old)));
    return new Set(changed.map(({ caller }) => caller.name));
  }

  onReplace(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Compares digests, and all of them, so that the time taken says nothing about any token. */
  identify(token: string | undefined): Caller | undefined {
    if (!this.required) return ANYONE;
    if (token === undefined) return undefined;
    const offered = digest(token);
    return this.known.filter((known) => timingSafeEqual(known.digest, offered))[0]?.caller;
  }
}

export function requireScopes(caller: Caller, scopes: readonly Scope[]): void {
  const missing = scopes.find((scope) => !caller.scopes.includes(scope));
  if (missing) {
    throw new Problem('forbidden', `This token lacks the ${missing} scope. Add it to the token's scopes.`);
  }
}

/** Names that a refusal may list. They are part of what the `read` scope guards. */
export function ifReader(caller: Caller, names: Iterable<string>): string[] | undefined {
  return mayRead(caller) ? [...names] : undefined;
}

export function mayRead(caller: Caller): boolean {
  return caller.scopes.includes('read');
}

export function maySee(caller: Caller, display: string): boolean {
  return caller.displays?.includes(display) ?? true;
}

export function requireDisplay(caller: Caller, display: string): void {
  if (maySee(caller, display)) return;
  throw new Problem(
    'forbidden',
    `This token may not use display ${quote(display)}. Add it to the token's displays.`,
  );
}

/** For what reaches or reveals every display. */
export function requireAllDisplays(caller: Caller): void {
  if (!caller.displays) return;
  throw new Problem('forbidden', 'This concerns every display. Use a token that has no list of displays.');
}
