import { sleep, type Clock } from '../../clock.js';
import type { KeyChange } from '../../keypad.js';

/** The code of the one key that is down, or why there is no such key. */
export type Scan = number | 'none' | 'several';

/**
 * Turns scans of a key matrix into presses and releases. Without diodes, three keys make a fourth look pressed,
 * so a scan with several keys changes nothing.
 */
export class MatrixScanner {
  private down: number | 'none' = 'none';

  constructor(
    private readonly scan: () => Promise<Scan>,
    private readonly debounceMs: number,
    private readonly clock: Clock,
  ) {}

  get isDown(): boolean {
    return this.down !== 'none';
  }

  /** A change counts only if a second scan, after the contacts have stopped bouncing, finds it too. */
  async poll(report: (change: KeyChange) => void): Promise<void> {
    const found = await this.scan();
    if (found === 'several' || found === this.down) return;
    await sleep(this.clock, this.debounceMs);
    if ((await this.scan()) !== found) return;
    if (this.down !== 'none') report({ code: this.down, action: 'release' });
    this.down = found;
    if (found !== 'none') report({ code: found, action: 'press' });
  }
}
