/** How screens of one priority take turns. */
export interface RotationSettings {
  /** The turn of a screen that has no `durationMs` of its own. */
  turnMs?: number | undefined;
  hold?: boolean | undefined;
}

/** What clients have changed for good, and the screen that a lasting hold comes back to. */
export interface SavedRotation extends RotationSettings {
  screen?: string | undefined;
}

/** Whether equal screens stop taking turns. A function holds them for as long as it matches some screen. */
export type Hold = boolean | ((spec: { name: string; priority: number }) => boolean);

export interface RotationChange {
  hold?: Hold | undefined;
  /** `hold` outlives a restart. */
  lasting?: boolean | undefined;
  /** Null goes back to the config's. */
  turnMs?: number | null | undefined;
}

/** The config's rotation settings, with what clients have changed over them. */
export class Rotation {
  private configured: RotationSettings = {};
  private changed: RotationSettings = {};
  /** A hold or a release that ends with a restart. */
  private passing: Hold | undefined;

  get turnMs(): number | undefined {
    return this.changed.turnMs ?? this.configured.turnMs;
  }

  get held(): boolean {
    return this.passing === undefined ? this.holdsAfterRestart : this.passing !== false;
  }

  get holdsAfterRestart(): boolean {
    return this.changed.hold ?? this.configured.hold ?? false;
  }

  /** Only what differs from the config, so that an edited config counts. */
  get saved(): RotationSettings {
    const { changed, configured } = this;
    return {
      ...(changed.turnMs !== undefined && changed.turnMs !== configured.turnMs && { turnMs: changed.turnMs }),
      ...(changed.hold !== undefined &&
        changed.hold !== (configured.hold ?? false) && { hold: changed.hold }),
    };
  }

  /** A setting that a reload has changed replaces what clients made of it. */
  configure(settings: RotationSettings): void {
    if (settings.turnMs !== this.configured.turnMs) this.changed.turnMs = undefined;
    if (settings.hold !== this.configured.hold) this.changed.hold = this.passing = undefined;
    this.configured = settings;
  }

  change({ hold, lasting = false, turnMs }: RotationChange): void {
    if (turnMs !== undefined) this.changed.turnMs = turnMs ?? undefined;
    if (hold === undefined) return;
    const holds = hold !== false;
    this.passing = lasting ? undefined : hold;
    if (lasting) this.changed.hold = holds;
    // Any release ends a lasting hold, or it would come back by surprise at the next start.
    else if (this.changed.hold !== holds) this.changed.hold = undefined;
  }

  /** Ends a hold whose screens have all gone. */
  review(specs: () => { name: string; priority: number }[]): void {
    if (typeof this.passing === 'function' && !specs().some(this.passing)) this.passing = undefined;
  }
}
