import type { TSchema } from '@sinclair/typebox';
import type { Logger } from 'pino';
import type { Clock, Timer } from '../../drivers/clock.js';
import type { Entries } from './format.js';
import { StateDirInUse } from './lock.js';
import { StateFile } from './state-file.js';

export { StateDirInUse };

type Urgency = 'soon' | 'later';

interface StoreOptions {
  dir: string;
  /** Of one display's entry. */
  schema: TSchema;
  clock: Clock;
  log: Logger;
}

/** `soon` leaves half of its second for the write itself. `later` spares the SD card. */
const DELAY_MS = { soon: 500, later: 30_000 };

/** Keeps each display's state across restarts. Trouble with the disk is a warning, never an error. */
export class Store {
  private readonly file: StateFile;
  private readonly tracked = new Map<string, () => unknown>();
  private entries: Entries = new Map();
  private due: { urgency: Urgency; timer: Timer } | undefined;
  private saving = Promise.resolve();
  private closing: Promise<void> | undefined;
  private failing = false;

  private constructor(private readonly options: StoreOptions) {
    this.file = new StateFile(options.dir, options.log);
  }

  /** Throws only `StateDirInUse`. */
  static async open(options: StoreOptions): Promise<Store> {
    const store = new Store(options);
    const warn = store.warn.bind(store);
    await store.file.claim().catch((error: unknown) => {
      if (error instanceof StateDirInUse) throw error;
      warn(error);
    });
    store.entries = await store.file.load(options.schema);
    if (!store.failing) await store.file.setAsideUnusable().catch(warn);
    return store;
  }

  /** What the last run saved for this display, or its snapshot when it was last untracked. */
  saved(displayId: string): unknown {
    return this.entries.get(displayId);
  }

  track(displayId: string, snapshot: () => unknown): void {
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
    if (this.closing || (this.due && (urgency === 'later' || this.due.urgency === 'soon'))) return;
    this.due?.timer.cancel();
    this.due = { urgency, timer: this.options.clock.after(DELAY_MS[urgency], () => void this.save()) };
  }

  close(): Promise<void> {
    this.closing ??= this.save().then(() => this.file.release());
    return this.closing;
  }

  /** `due` stays set until the save starts, so a slow disk cannot pile saves up. */
  private save(): Promise<void> {
    this.saving = this.saving.then(async () => {
      this.due?.timer.cancel();
      this.due = undefined;
      try {
        const current = [...this.tracked].map(([id, snapshot]) => [id, snapshot()] as const);
        if (!(await this.file.save(new Map([...this.entries, ...current])))) return;
        if (this.failing) this.options.log.info(`State is saved in ${this.options.dir} again.`);
        this.failing = false;
      } catch (error) {
        this.warn(error);
        this.changed('later');
      }
    });
    return this.saving;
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
