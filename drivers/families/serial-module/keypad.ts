import type { KeyChange, Keypad } from '../../keypad.js';

/** The keys that a module reports unasked. Nothing acknowledges a report, so its pair is the only check. */
export class PushedKeypad implements Keypad {
  /** The keys whose press has come, and whose release has not. */
  readonly down = new Set<number>();
  /** False until the module has answered on this port: what comes before may be old, or not a key at all. */
  private trusted = false;
  private listener: { report(change: KeyChange): void; lost(): void } | undefined;

  listen(report: (change: KeyChange) => void, lost: () => void): void {
    this.listener = { report, lost };
  }

  trust(): void {
    this.trusted = true;
  }

  /** The module has gone silent, or its port is being opened again. */
  distrust(): void {
    if (this.trusted) this.lost();
    this.trusted = false;
  }

  press(code: number): void {
    if (!this.trusted) {
      this.lost();
      return;
    }
    this.endPress(code);
    this.down.add(code);
    this.listener?.report({ code, action: 'press' });
  }

  /** A release that comes without its press may mean that the press was lost. */
  release(code: number): void {
    if (this.down.has(code)) this.endPress(code);
    else this.lost();
  }

  /** Also for a key whose release may never come, and which must not go on repeating. */
  endPress(code: number): void {
    if (this.down.delete(code)) this.listener?.report({ code, action: 'release' });
  }

  endAllPresses(): void {
    for (const code of this.down) this.endPress(code);
  }

  lost(): void {
    this.listener?.lost();
  }
}
