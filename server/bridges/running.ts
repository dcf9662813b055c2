import { isDeepStrictEqual } from 'node:util';
import type { Clock } from '../../drivers/clock.js';
import type { Bridge } from './bridge.js';
import { LastError } from './last-error.js';

interface Kind<Settings, Status> {
  start(settings: Settings): Promise<Bridge<Status>>;
  /** Of one that could not start. Its error is added. */
  statusOfFailed(settings: Settings): Status;
}

/** The bridges of one kind, by the settings that each was started with. */
export class Running<Settings, Status> {
  private readonly bridges = new Map<Settings, Bridge<Status>>();
  private readonly failures = new Map<Settings, LastError>();

  constructor(
    private readonly clock: Clock,
    private readonly kind: Kind<Settings, Status>,
  ) {}

  statuses(): Status[] {
    const failed = [...this.failures].map(([settings, error]) => ({
      ...this.kind.statusOfFailed(settings),
      lastError: error.describe(),
    }));
    return [...[...this.bridges.values()].map((bridge) => bridge.status()), ...failed];
  }

  async stopAllBut(wanted: readonly Settings[]): Promise<void> {
    const stale = [...this.bridges].filter(([own]) => !wanted.some((one) => isDeepStrictEqual(one, own)));
    for (const [settings] of stale) this.bridges.delete(settings);
    await Promise.all(stale.map(([, bridge]) => bridge.stop('reload')));
  }

  async startMissing(wanted: readonly Settings[], failed: (error: unknown) => void): Promise<void> {
    for (const bridge of this.bridges.values()) bridge.displaysChanged();
    this.failures.clear();
    for (const settings of wanted) {
      if ([...this.bridges.keys()].some((own) => isDeepStrictEqual(own, settings))) continue;
      try {
        this.bridges.set(settings, await this.kind.start(settings));
      } catch (error) {
        const failure = new LastError(this.clock);
        failure.note((error as Error).message);
        this.failures.set(settings, failure);
        failed(error);
      }
    }
  }

  async stop(): Promise<void> {
    await Promise.all([...this.bridges.values()].map((bridge) => bridge.stop('shutdown')));
  }
}
