import type { Entry } from './ini.js';

const TRUE = /^(1|y|yes|on|true)$/i;
const FALSE = /^(0|n|no|off|false)$/i;

export const isSame = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** As C reads a number: hex after 0x, and octal after 0. */
export function numberOf(text: string): number {
  if (/^0[0-7]+$/.test(text)) return parseInt(text, 8);
  return /^(0x[\da-f]+|[-+]?(\d+\.?\d*|\.\d+))$/i.test(text) ? Number(text) : NaN;
}

/** A section of LCDd.conf. It knows which settings have been carried over, so that none goes unmentioned. */
export class Section {
  readonly entries: Entry[];
  private readonly taken = new Set<Entry>();
  private readonly reasons = new Map<Entry, string>();

  constructor(
    readonly name: string,
    all: readonly Entry[],
  ) {
    this.entries = all.filter(({ section }) => isSame(section, name));
  }

  /** Each line with this name, for a setting that is a list. */
  list(name: string): Entry[] {
    const found = this.named(name);
    for (const entry of found) this.taken.add(entry);
    return found;
  }

  /** As in LCDd, the first line with the name counts. */
  text(name: string): string | undefined {
    const [first, ...others] = this.list(name);
    for (const other of others.filter(({ value }) => value !== first?.value))
      this.leave(other, `Line ${first?.line ?? 0} sets it first.`);
    return first?.value;
  }

  choice<Word extends string>(name: string, words: readonly Word[]): Word | undefined {
    return this.read(name, `It must be one of ${words.join(', ')}.`, (text) =>
      words.find((word) => isSame(word, text)),
    );
  }

  flag(name: string): boolean | undefined {
    return this.read(name, 'It must be yes or no.', flagOf);
  }

  number(name: string, least: number, most: number): number | undefined {
    return this.read(name, `lcdhub takes a number from ${least} to ${most} here.`, (text) => {
      const value = numberOf(text);
      return value >= least && value <= most ? value : undefined;
    });
  }

  /** A value that `parse` does not take is left, for this reason. */
  read<Value>(name: string, why: string, parse: (text: string) => Value | undefined): Value | undefined {
    const text = this.text(name);
    const value = text === undefined ? undefined : parse(text);
    if (value === undefined) this.leave(name, why);
    return value;
  }

  /** Says why a setting is not carried over, if the file has it. */
  leave(setting: string | RegExp | Entry, why: string): void {
    const isEntry = typeof setting === 'object' && 'line' in setting;
    for (const entry of isEntry ? [setting] : this.named(setting))
      if (!this.reasons.has(entry)) this.reasons.set(entry, why);
  }

  /** The same, but `no` or 0 asks for nothing, so nothing is lost. */
  leaveIfOn(name: string, why: string): void {
    if (flagOf(this.text(name) ?? 'no') !== false) this.leave(name, why);
  }

  left(): (Entry & { why: string })[] {
    return this.entries.flatMap((entry) => {
      const why =
        this.reasons.get(entry) ?? (this.taken.has(entry) ? undefined : 'lcdhub has no such setting.');
      return why === undefined ? [] : { ...entry, why };
    });
  }

  private named(name: string | RegExp): Entry[] {
    return this.entries.filter((entry) =>
      typeof name === 'string' ? isSame(entry.name, name) : name.test(entry.name),
    );
  }
}

export function flagOf(text: string): boolean | undefined {
  return TRUE.test(text) || (FALSE.test(text) ? false : undefined);
}
