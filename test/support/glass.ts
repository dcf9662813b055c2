/** What a cell with a custom glyph reads as. */
export const GLYPH = '▒';

/** The rows on an emulated panel, read through its ROM. */
export function glassText(emulator, { geometry, rom }) {
  return emulator.lcd
    .visibleCells(geometry)
    .map((cells) =>
      cells.map((cell) => (Array.isArray(cell) ? GLYPH : (rom.chars.get(cell) ?? '\uFFFD'))).join(''),
    );
}

/** Everything that a person could see: each cell's code or dots, the cursor's style, the light. */
export function appearance(emulator, geometry) {
  const { lcd, showing, backlight, contrast, color } = emulator;
  const cells = lcd.visibleCells(geometry);
  return { cells, showing, backlight, contrast, color, cursorOn: lcd.cursorOn, blinkOn: lcd.blinkOn };
}

/** The cells that a display wants, in the form of `appearance`. */
export function wantedCells(display) {
  return display.showing.picture.cells.map((row) =>
    row.map((cell) => ('glyph' in cell ? [...cell.glyph] : cell.code)),
  );
}

/** Pads rows to a full panel. */
export function rows(size: string, ...lines: string[]) {
  const [cols, count] = size.split('x').map(Number);
  return Array.from({ length: count }, (_, row) => (lines[row] ?? '').padEnd(cols));
}
