import type { PanelSettings, Position } from '../../drivers/driver.js';
import type { Cell } from '../text/cell.js';

/** Everything that should be on the glass. */
export interface Picture {
  cells: Cell[][];
  settings: PanelSettings;
  /** Undefined while the cursor is off. */
  cursorAt: Position | undefined;
}
