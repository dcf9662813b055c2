/** Another protocol, translated to screens and key events. */
export interface Bridge<Status = unknown> {
  status(): Status;
  /** A reload has replaced, added or removed displays. */
  displaysChanged(): void;
  /** At shutdown its screens are left, for a display whose farewell is `keep`. */
  stop(reason: 'reload' | 'shutdown'): Promise<void>;
}
