import type { KeyChange } from '../keypad.js';

export interface KeyListener {
  report(change: KeyChange): void;
  lost(): void;
}

/** Where a keypad that pushes its keys puts them, from one `init` until it fails or is started again. */
export class KeySink {
  isOpen = true;
  private failure: { error: unknown } | undefined;
  private readonly down = new Set<number>();

  constructor(private readonly listener: KeyListener | undefined) {}

  readonly report = (change: KeyChange): void => {
    if (!this.isOpen) return;
    if (change.action === 'press') this.down.add(change.code);
    else if (!this.down.delete(change.code)) return;
    this.listener?.report(change);
  };

  /** A key with no duration, such as one click of a knob. */
  tap(code: number): void {
    this.report({ code, action: 'press' });
    this.report({ code, action: 'release' });
  }

  /** What was lost may be a release, so no key goes on repeating. */
  lost(): void {
    this.releaseAll();
    if (this.isOpen) this.listener?.lost();
  }

  /** Keeps the error for `check`. */
  readonly fail = (error: unknown): void => {
    if (!this.isOpen) return;
    this.lost();
    this.failure = { error };
    this.close();
  };

  check(): void {
    if (this.failure) throw this.failure.error;
  }

  close(): void {
    this.releaseAll();
    this.isOpen = false;
  }

  private releaseAll(): void {
    for (const code of this.down) this.report({ code, action: 'release' });
  }
}
