import type { Dots, PaintCosts, PanelSettings, Position, Run } from '../../driver.js';
import type { Instructable } from './commands.js';
import type { Hd44780Driver } from './driver.js';

type Half = Hd44780Driver & Instructable;

const HALF_ROWS = 2;

/** A 40x4: one controller for rows 0 and 1, and one for rows 2 and 3. */
export class TwoControllers implements Instructable {
  readonly costs: PaintCosts;
  readonly writeOrder: Position[][];
  private readonly halves: readonly Half[];
  /** Each controller has a cursor of its own, and only this one's is shown. */
  private withCursor: Half;
  private settings: PanelSettings = { backlight: true, power: true, cursor: 'off' };

  constructor(
    private readonly upper: Half,
    private readonly lower: Half,
  ) {
    this.halves = [upper, lower];
    this.withCursor = upper;
    this.costs = upper.costs;
    const below = lower.writeOrder.map((cells) =>
      cells.map(({ row, col }) => ({ row: row + HALF_ROWS, col })),
    );
    this.writeOrder = [...upper.writeOrder, ...below];
  }

  async init(settings: PanelSettings): Promise<void> {
    this.settings = settings;
    for (const half of this.halves) await half.init(this.shareOf(half, settings));
  }

  async *restore(settings: () => PanelSettings): AsyncGenerator<number, void> {
    for (const half of this.halves)
      yield* half.restore(() => this.shareOf(half, (this.settings = settings())));
  }

  /** Both are behind the same port, so one answer will do. */
  ping(settings: PanelSettings): Promise<void> {
    return this.upper.ping(this.shareOf(this.upper, settings));
  }

  async apply(settings: PanelSettings, previous: PanelSettings): Promise<void> {
    this.settings = settings;
    for (const half of this.halves)
      await half.apply(this.shareOf(half, settings), this.shareOf(half, previous));
  }

  async defineGlyph(slot: number, dots: Dots): Promise<void> {
    for (const half of this.halves) await half.defineGlyph(slot, dots);
  }

  async paint(runs: readonly Run[]): Promise<void> {
    for (const half of this.halves) {
      const own = runs.filter((run) => this.halfAt(run) === half);
      await half.paint(own.map((run) => ({ ...run, row: run.row % HALF_ROWS })));
    }
  }

  async placeCursor(at: Position): Promise<void> {
    const [from, to] = [this.withCursor, this.halfAt(at)];
    const hidden: PanelSettings = { ...this.settings, cursor: 'off' };
    this.withCursor = to;
    if (from !== to) await from.apply(hidden, this.settings);
    await to.placeCursor({ ...at, row: at.row % HALF_ROWS });
    if (from !== to) await to.apply(this.settings, hidden);
  }

  async instruction(byte: number): Promise<void> {
    for (const half of this.halves) await half.instruction(byte);
  }

  private halfAt({ row }: Position): Half {
    return row < HALF_ROWS ? this.upper : this.lower;
  }

  private shareOf(half: Half, settings: PanelSettings): PanelSettings {
    return half === this.withCursor ? settings : { ...settings, cursor: 'off' };
  }
}
