import type { Logger } from 'pino';
import type { Clock, Timer } from '../../drivers/clock.js';
import { watchClockSteps } from './clock-steps.js';
import type { Entries, EntryReader } from './format.js';
import { StateDirInUse } from './lock.js';
import { StateFile } from './state-file.js';

export { StateDirInUse };

export type Urgency = 'now' | 'soon' | 'later' | 'rarely';

interface StoreOptions<Entry> {
  dir: string;
  readEntry: EntryReader<Entry>;
  /** Such an entry is saved again when the system's clock is set, which makes its dates wrong. */
  holdsDates?: (entry: Entry) => boolean;
  clock: Clock;
  log: Logger;
}

/** `soon` leaves half of its second for the write itself. The longer two spare the SD card. */
const DELAY_MS = { now: 0, soon: 500, later: 30_000, rarely: 600_000 };

/** Keeps each display's state across restarts. Trouble with the disk is a warning, never an error. */
export class Store<Entry> {
  private readonly file: StateFile;
  private readonly tracked = new Map<string, () => Entry>();
  private clockWatch: Timer | undefined;
  private entries: Entries<Entry> = new Map();
  private due: { atMs: number; timer: Timer } | undefined;
  private wroteAtMs = -Infinity;
  private saving = Promise.resolve();
  private closing: Promise<void> | undefined;
  private failing = false;

  private constructor(private readonly options: StoreOptions<Entry>) {
    this.file = new StateFile(options.dir, options.log);
  }

  /** Throws only `StateDirInUse`. */
  static async open<Entry>(options: StoreOptions<Entry>): Promise<Store<Entry>> {
    const store = new Store(options);
    const warn = store.warn.bind(store);
    await store.file.claim().catch((error: unknown) => {
      if (error instanceof StateDirInUse) throw error;
      warn(error);
    });
    store.entries = await store.file.load(options.readEntry);
    if (!store.failing) await store.file.setAsideUnusable().catch(warn);
    if (store.file.needsRewrite) store.changed('soon');
    return store;
  }

  /** What the last run saved for this display, or its snapshot when it was last untracked. */
  saved(displayId: string): Entry | undefined {
    return this.entries.get(displayId);
  }

  track(displayId: string, snapshot: () => Entry): void {
    this.tracked.set(displayId, snapshot);
  }

  untrack(displayId: string): void {
    const snapshot = this.tracked.get(displayId);
    if (!snapshot) return;
    this.entries.set(displayId, structuredClone(snapshot()));
    this.tracked.delete(displayId);
    this.changed('later');
  }

  changed(urgency: Urgency): void {
    const { clock } = this.options;
    // However urgent the changes, the disk gets two writes a second at most.
    const atMs = Math.max(clock.now() + DELAY_MS[urgency], this.wroteAtMs + DELAY_MS.soon);
    if (this.closing || (this.due && this.due.atMs <= atMs)) return;
    this.due?.timer.cancel();
    this.due = { atMs, timer: clock.after(atMs - clock.now(), () => void this.save()) };
  }

  close(): Promise<void> {
    this.clockWatch?.cancel();
    this.closing ??= this.save().then(() => this.file.release());
    return this.closing;
  }

  /** `due` stays set until the save starts, so a slow disk cannot pile saves up. */
  private save(): Promise<void> {
    this.saving = this.saving.then(async () => {
      this.due?.timer.cancel();
      this.due = undefined;
      const startedMs = this.options.clock.now();
      try {
        const current = [...this.tracked].map(([id, snapshot]) => [id, snapshot()] as const);
        this.watchClock(current.map(([, entry]) => entry));
        if (!(await this.file.save(new Map([...this.entries, ...current])))) return;
        this.wroteAtMs = startedMs;
        if (this.failing) this.options.log.info(`State is saved in ${this.options.dir} again.`);
        this.failing = false;
      } catch (error) {
        this.warn(error);
        this.changed('later');
      }
    });
    return this.saving;
  }

  private watchClock(entries: Entry[]): void {
    const { clock, holdsDates } = this.options;
    this.clockWatch?.cancel();
    if (this.closing || !holdsDates || !entries.some(holdsDates)) return;
    this.clockWatch = watchClockSteps(clock, this.changed.bind(this, 'soon'));
  }

  private warn(error: unknown): void {
    if (this.failing) return;
    this.failing = true;
    this.options.log.warn(
      `Cannot save state in ${this.options.dir}: ${(error as Error).message}. The displays carry on and ` +
        'saving is retried. Free space or grant access there, or set stateDir to a writable directory.',
    );
  }
}
