import { isDeepStrictEqual } from 'node:util';
import { LIMITS } from '../api/limits.js';
import { limitReached, Problem, quote } from '../api/problem.js';
import type { DisplayContext } from '../display/context.js';
import type { ValueSource } from '../display/source-config.js';
import type { SavedValue } from '../store/saved.js';
import { Alarm } from '../util/alarm.js';
import { isTooDeep } from './parse.js';

export const SYSTEM = 'system';

export interface Entry {
  source: 'pushed' | ValueSource['kind'];
  /** The last that there was, even if it is now stale. */
  value?: unknown;
  updatedAtMs?: number;
  ttlMs?: number | undefined;
  /** Templates see it as missing. */
  stale: boolean;
  /** Why the latest try failed. */
  lastError?: string | undefined;
  /** Of a pushed value, as JSON. */
  bytes?: number;
}

/** `changed` is false for a new reading of the same value, which only a sparkline cares about. */
export type ValueListener = (name: string, changed: boolean) => void;

/** The named values of one display: those that clients push, and those that the config has fetched. */
export class Values {
  readonly entries = new Map<string, Entry>();
  listener: ValueListener | undefined;
  private readonly expiry: Alarm;
  private stopped = false;

  constructor(
    private readonly display: string,
    sources: ReadonlyMap<string, ValueSource>,
    saved: readonly SavedValue[],
    private readonly context: DisplayContext,
  ) {
    const { clock } = context;
    this.expiry = new Alarm(clock, this.expire.bind(this));
    for (const { name, value, updatedAt, ttlMs } of saved) {
      // A Pi without a clock chip can boot into the past, and a value cannot be younger than new.
      const updatedAtMs = clock.now() - Math.max(0, clock.wall() - updatedAt * 1000);
      this.entries.set(name, {
        source: 'pushed',
        value,
        updatedAtMs,
        ttlMs,
        stale: false,
        bytes: sizeOf(value),
      });
    }
    for (const [name, { kind }] of sources) this.entries.set(name, { source: kind, stale: true });
    this.expire();
  }

  /** As a template sees it. */
  current(name: string): unknown {
    const entry = this.entries.get(name);
    return entry?.stale ? undefined : entry?.value;
  }

  push(name: string, value: unknown, ttlMs: number | undefined): void {
    this.refuseUnlessPushed(name);
    if (isTooDeep(value)) {
      throw new Problem(
        'invalid-request',
        `The value is nested over ${LIMITS.valueDepth} deep. Send only the part that you show.`,
      );
    }
    const bytes = sizeOf(value);
    const others = [...this.entries].filter(([other, { source }]) => other !== name && source === 'pushed');
    if (others.length >= LIMITS.values)
      throw limitReached(LIMITS.values, 'values', 'Delete one, or put several in one object.');
    if (others.reduce((sum, [, entry]) => sum + (entry.bytes ?? 0), bytes) > LIMITS.valueBytes) {
      throw limitReached(
        LIMITS.valueBytes,
        'bytes of values',
        'Delete one, or send only the part that you show.',
      );
    }
    // A sensor may report every second for years, and its next reading soon replaces one that is lost.
    this.context.changed(this.entries.has(name) ? 'rarely' : 'later');
    this.set(name, { source: 'pushed', value, ttlMs, bytes });
  }

  /** Gives whether there was such a value. */
  delete(name: string): boolean {
    this.refuseUnlessPushed(name);
    if (!this.entries.delete(name)) return false;
    this.context.changed('later');
    this.listener?.(name, true);
    return true;
  }

  /** A reading from a value's source. */
  fetched(name: string, value: unknown, ttlMs?: number): void {
    const entry = this.entries.get(name);
    if (!entry) return;
    if (isTooDeep(value)) {
      this.failed(name, `It is nested over ${LIMITS.valueDepth} deep.`);
      return;
    }
    if (entry.lastError)
      this.context.log.info({ display: this.display }, `The value ${name} can be read again.`);
    this.set(name, { source: entry.source, value, ttlMs });
  }

  failed(name: string, lastError: string): void {
    const entry = this.entries.get(name);
    if (!entry || entry.lastError === lastError) return;
    this.context.log.warn({ display: this.display }, `The value ${name} cannot be read. ${lastError}`);
    entry.lastError = lastError;
    this.markStale(name, entry);
  }

  snapshot(): SavedValue[] {
    const { clock } = this.context;
    return [...this.entries]
      .filter(([, { source }]) => source === 'pushed')
      .map(([name, { value, ttlMs, updatedAtMs = 0 }]) => {
        return {
          name,
          value,
          ttlMs,
          updatedAt: Math.round((clock.wall() - clock.now() + updatedAtMs) / 1000),
        };
      });
  }

  stop(): void {
    this.stopped = true;
    this.expiry.set(Infinity);
  }

  private refuseUnlessPushed(name: string): void {
    if (name === SYSTEM)
      throw new Problem('forbidden', 'The value "system" is built in. Choose another name.');
    if ((this.entries.get(name)?.source ?? 'pushed') === 'pushed') return;
    throw new Problem(
      'forbidden',
      `The config fetches the value ${quote(name)}. Choose another name, or change the config.`,
    );
  }

  private set(name: string, entry: Omit<Entry, 'stale'>): void {
    const changed = !isDeepStrictEqual(this.current(name), entry.value);
    this.entries.set(name, { ...entry, updatedAtMs: this.context.clock.now(), stale: false });
    this.expire();
    this.listener?.(name, changed);
  }

  private markStale(name: string, entry: Entry): void {
    if (entry.stale) return;
    entry.stale = true;
    this.listener?.(name, true);
  }

  private expire(): void {
    let nextMs = Infinity;
    for (const [name, entry] of this.entries) {
      const staleAtMs = (entry.updatedAtMs ?? 0) + (entry.ttlMs ?? Infinity);
      if (staleAtMs <= this.context.clock.now()) this.markStale(name, entry);
      else nextMs = Math.min(nextMs, staleAtMs);
    }
    if (!this.stopped) this.expiry.set(nextMs);
  }
}

function sizeOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}
