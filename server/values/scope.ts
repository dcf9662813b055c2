import { isDeepStrictEqual } from 'node:util';
import type { Clock } from '../../drivers/clock.js';
import { Alarm } from '../util/alarm.js';
import { SystemReader } from './system.js';
import type { Scope } from './template.js';
import { SYSTEM, type Values } from './values.js';

const SYSTEM_EVERY_MS = 2000;

export interface Reading {
  path: string[];
  changed: boolean;
}

/** Gives templates what they read, and tells when it is new. `system` is read only as far as it is used. */
export class ScopeReader {
  private readonly reader = new SystemReader();
  private system = new Map<string, unknown>();
  private readonly alarm: Alarm;
  private polling = false;
  private stopped = false;

  constructor(
    private readonly values: Values,
    private readonly clock: Clock,
    private readonly usedPaths: () => string[][],
    private readonly report: (readings: Reading[]) => void,
  ) {
    this.alarm = new Alarm(clock, this.poll.bind(this));
    values.listener = (name, changed): void => {
      report([{ path: [name], changed }]);
    };
  }

  read(paths: readonly string[][]): Scope {
    const names = paths.flatMap(([name]) => name ?? [...this.values.entries.keys()]);
    const system = this.systemFields(paths).map((field) => {
      return [field, this.system.has(field) ? this.system.get(field) : this.reader.read(field)] as const;
    });
    return {
      ...Object.fromEntries(names.map((name) => [name, this.values.current(name)])),
      [SYSTEM]: Object.fromEntries(system),
    };
  }

  /** Call when a screen may have begun to use `system`. */
  follow(): void {
    if (this.polling || this.stopped) return;
    this.system = this.readSystem();
    this.awaitPoll();
  }

  stop(): void {
    this.stopped = true;
    this.alarm.set(Infinity);
  }

  private systemFields(paths: readonly string[][]): string[] {
    const asked = paths.filter(([name]) => name === SYSTEM).map(([, field]) => field);
    return this.reader.fields.filter((field) => asked.includes(field) || asked.includes(undefined));
  }

  private readSystem(): Map<string, unknown> {
    return new Map(this.systemFields(this.usedPaths()).map((field) => [field, this.reader.read(field)]));
  }

  private awaitPoll(): void {
    this.polling = this.system.size > 0;
    this.alarm.set(this.polling ? this.clock.now() + SYSTEM_EVERY_MS : Infinity);
  }

  private poll(): void {
    const before = this.system;
    this.system = this.readSystem();
    this.awaitPoll();
    this.report(
      [...this.system].map(([field, value]) => ({
        path: [SYSTEM, field],
        changed: !before.has(field) || !isDeepStrictEqual(value, before.get(field)),
      })),
    );
  }
}
