import type { Dots, Driver, Geometry, PaintCosts, PanelSettings, Position, Run } from '../../driver.js';
import { codeOf } from '../hd44780/driver.js';

const BLANK = 0x20;

/** Character codes within one row. */
export interface TextRun extends Position {
  codes: number[];
}

/** Maps a setting from 0 to `top` onto a module's range, from 0 to `moduleTop`. */
export function scale(value: number, top: number, moduleTop: number): number {
  return Math.round((value * moduleTop) / top);
}

/**
 * A module whose firmware takes rows and columns. None has a command that blanks the glass and keeps the text,
 * so `power: false` writes spaces, and the text is kept here.
 */
export abstract class ModuleDriver implements Driver {
  abstract readonly costs: PaintCosts;
  private readonly text: number[][];
  private power = true;
  private cursorAt: Position | undefined;

  constructor(protected readonly geometry: Geometry) {
    this.text = Array.from({ length: geometry.rows }, () => Array<number>(geometry.cols).fill(BLANK));
  }

  async init(settings: PanelSettings): Promise<void> {
    for (const row of this.text) row.fill(BLANK);
    this.power = settings.power;
    this.cursorAt = undefined;
    await this.start(settings);
    await this.sendSettings(withoutHiddenCursor(settings));
  }

  async *restore(settings: () => PanelSettings): AsyncGenerator<number, void> {
    yield* this.regain();
    const current = settings();
    this.power = current.power;
    await this.sendSettings(withoutHiddenCursor(current));
    yield 0;
  }

  async apply(settings: PanelSettings, previous: PanelSettings): Promise<void> {
    if (settings.power !== this.power) {
      this.power = settings.power;
      await this.sendText(this.text.map((_, row) => ({ row, col: 0, codes: this.shownRow(row) })));
      if (this.cursorAt) await this.sendCursor(this.cursorAt);
    }
    await this.sendSettings(withoutHiddenCursor(settings), withoutHiddenCursor(previous));
  }

  paint(runs: readonly Run[]): Promise<void> {
    return this.sendText(
      runs.map(({ row, col, cells }) => {
        this.text[row]?.splice(col, cells.length, ...cells.map(codeOf));
        return { row, col, codes: this.shownRow(row).slice(col, col + cells.length) };
      }),
    );
  }

  placeCursor(at: Position): Promise<void> {
    this.cursorAt = at;
    return this.sendCursor(at);
  }

  abstract ping(settings: PanelSettings): Promise<void>;
  abstract defineGlyph(slot: number, dots: Dots): Promise<void>;

  protected shownRow(row: number): number[] {
    return (this.text[row] ?? []).map((code) => (this.power ? code : BLANK));
  }

  /** From any state to a cleared glass and the modes that the driver needs. */
  protected abstract start(settings: PanelSettings): Promise<void>;
  /** The same modes, with no visible change. */
  protected abstract regain(): AsyncGenerator<number, void>;
  /** Sends those that differ from `previous`, or all without it. */
  protected abstract sendSettings(settings: PanelSettings, previous?: PanelSettings): Promise<void>;
  protected abstract sendText(runs: readonly TextRun[]): Promise<void>;
  protected abstract sendCursor(at: Position): Promise<void>;
}

function withoutHiddenCursor(settings: PanelSettings): PanelSettings {
  return settings.power ? settings : { ...settings, cursor: 'off' };
}
