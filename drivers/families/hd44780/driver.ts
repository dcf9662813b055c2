import type { BoardCell, Dots, Driver, PaintCosts, PanelSettings, Position, Run } from '../../driver.js';
import { addressOf, writeOrderOf, type DdramLayout } from './geometry.js';

/** Character codes for consecutive DDRAM addresses. With no codes, it only moves the cursor. */
export interface DdramRun {
  address: number;
  codes: Uint8Array;
}

/** Codes 0 to 7 show the glyph slots. */
export function codeOf(cell: BoardCell): number {
  if ('dots' in cell) throw new RangeError('This controller shows only ROM codes and glyph slots.');
  return 'code' in cell ? cell.code : cell.slot;
}

/** Turns rows and columns into the addresses and codes of one HD44780, however it is reached. */
export abstract class Hd44780Driver implements Driver {
  abstract readonly costs: PaintCosts;
  readonly writeOrder: Position[][];

  /** `joinsRows`: the board lets a write follow the address counter from one row into another. */
  constructor(
    readonly geometry: DdramLayout,
    { joinsRows }: { joinsRows: boolean },
  ) {
    this.writeOrder = writeOrderOf(geometry, joinsRows);
  }

  paint(runs: readonly Run[]): Promise<void> {
    return this.writeDdram(
      runs.map(({ row, col, cells }) => ({
        address: addressOf(this.geometry, row, col),
        codes: Uint8Array.from(cells.map(codeOf)),
      })),
    );
  }

  placeCursor({ row, col }: Position): Promise<void> {
    return this.paint([{ row, col, cells: [] }]);
  }

  /** Sends Display Control again, by passing off another cursor as the previous one. */
  ping(settings: PanelSettings): Promise<void> {
    return this.apply(settings, { ...settings, cursor: settings.cursor === 'off' ? 'blink' : 'off' });
  }

  abstract init(settings: PanelSettings): Promise<void>;
  abstract restore(settings: () => PanelSettings): AsyncGenerator<number, void>;
  abstract apply(settings: PanelSettings, previous: PanelSettings): Promise<void>;
  abstract defineGlyph(slot: number, dots: Dots): Promise<void>;
  abstract writeDdram(runs: readonly DdramRun[]): Promise<void>;
}
