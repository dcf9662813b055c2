import { step, type Edge, type Lines } from '../../bus/gpio/transport.js';
import { retry } from '../../bus/retry.js';
import { sleep } from '../../clock.js';
import { MatrixScanner, type Scan } from '../../families/matrix/scanner.js';
import { edgeListener, type Session } from './session.js';
import type { GpioWiring } from './wiring.js';

/** For a column to rise through the Pi's 50 kΩ pull-up, on a long cable. */
const SETTLE_US = 50;
/** Between scans while a key is down. */
const SCAN_MS = 10;
/** The shortest press of a finger. */
const PRESS_MS = 40;

/**
 * A key matrix. The rows are open-drain, so two keys in one column never join a high output to a low one. They rest
 * low, and nothing is scanned until a column's edge shows a press.
 */
export class GpioMatrix {
  private readonly scanner: MatrixScanner;
  private readonly fellAtMs = new Map<number, number>();
  private lines: { rows: Lines; cols: Lines } | undefined;
  /** `start` makes the first scan. */
  private isScanning = true;
  private hasNews = false;

  constructor(
    private readonly session: Session,
    private readonly wiring: GpioWiring,
  ) {
    this.scanner = new MatrixScanner(this.scan.bind(this), wiring.debounceMs, session.clock);
  }

  async start(): Promise<void> {
    const { link, keys } = this.session;
    const rows = await link.request({ pins: this.wiring.rowPins, mode: 'open-drain', bias: 'up' });
    const listener = edgeListener(keys, this.wake.bind(this));
    const cols = await link.request({ pins: this.wiring.colPins, mode: 'input', bias: 'up', listener });
    this.lines = { rows, cols };
    // A key that is down already was not pressed for anything that is showing now.
    await this.scanner.poll(() => undefined);
    this.follow().catch(keys.fail);
  }

  async levels(): Promise<number> {
    const { lines } = this;
    return lines ? retry(() => this.session.link.read(lines.cols)) : 0;
  }

  private wake(edges: readonly Edge[]): void {
    const { keys } = this.session;
    // The edges tell of presses that came and went while the event loop was busy, but not which keys they were.
    let presses = 0;
    for (const { pin, high, atMs } of edges) {
      if (high && atMs - (this.fellAtMs.get(pin) ?? atMs) >= PRESS_MS + this.wiring.debounceMs) presses++;
      this.fellAtMs.set(pin, high ? Infinity : atMs);
    }
    if (presses > Number(this.scanner.isDown)) keys.lost();
    this.hasNews = true;
    if (!this.isScanning) this.follow().catch(keys.fail);
  }

  private async follow(): Promise<void> {
    const { clock, keys } = this.session;
    this.isScanning = true;
    // A scan that finds a key makes edges itself, so this goes on until all keys are up.
    while ((this.hasNews || this.scanner.isDown) && keys.isOpen) {
      this.hasNews = false;
      await this.scanner.poll(keys.report);
      await sleep(clock, SCAN_MS);
    }
    this.isScanning = false;
  }

  private async scan(): Promise<Scan> {
    const { lines, session } = this;
    const { rowPins, colPins } = this.wiring;
    if (!lines || !session.keys.isOpen || this.lowColumns(await this.levels()).length === 0) return 'none';
    const oneRowLow = rowPins.map((_, row) => 2 ** rowPins.length - 1 - (1 << row));
    const steps = [...oneRowLow, 0].map((levels) => step(levels, SETTLE_US));
    const samples = await retry(() => session.link.sample(lines.rows, steps, lines.cols));
    const found = samples
      .slice(0, -1)
      .flatMap((levels, row) => this.lowColumns(levels).map((col) => row * colPins.length + col));
    return found.length > 1 ? 'several' : (found[0] ?? 'none');
  }

  private lowColumns(levels: number): number[] {
    return [...this.wiring.colPins.keys()].filter((col) => (levels & (1 << col)) === 0);
  }
}
