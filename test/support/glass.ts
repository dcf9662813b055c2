import { cellDots } from '../../server/text/cell-dots.js';
import { fontDots } from '../../server/text/font/font.js';

/** What a cell with a custom glyph reads as. */
export const GLYPH = '▒';

const BLOCK = Array(8).fill(0x1f);
/** For `toEqual`. The benchmark loads this file too, without Vitest. */
const eitherOf = (...choices) => ({ asymmetricMatch: (dots) => choices.map(String).includes(String(dots)) });
const underlined = (dots) => dots.with(7, 0x1f);

/** The rows on an emulated panel, read through its ROM. A graphic panel's are read by the font's ASCII. */
export function glassText(emulator, { geometry, rom, glyphSlots }) {
  const drawn = glyphSlots === Infinity ? [...rom.chars.values()] : [];
  const letters = new Map(drawn.map((char) => [String(fontDots(char)), char]));
  return emulator.lcd
    .visibleCells(geometry)
    .map((cells) =>
      cells
        .map((cell) =>
          Array.isArray(cell) ? (letters.get(String(cell)) ?? GLYPH) : (rom.chars.get(cell) ?? '\uFFFD'),
        )
        .join(''),
    );
}

/** Everything that a person could see: each cell's code or dots, the cursor's style, the light. */
export function appearance(emulator, geometry) {
  const { lcd, showing, backlight, contrast, color, brightness, outputs } = emulator;
  const { cursorOn, blinkOn, strayPixels } = lcd;
  const light = { backlight, contrast, color, brightness, outputs: outputs && [...outputs] };
  return { cells: lcd.visibleCells(geometry), showing, ...light, cursorOn, blinkOn, strayPixels };
}

/** The cells that a display wants, in the form of `appearance`. */
export function wantedCells(display) {
  const { cells, cursorAt, settings } = display.showing.picture;
  if (display.config.glyphSlots !== Infinity) {
    return cells.map((row) => row.map((cell) => ('glyph' in cell ? [...cell.glyph] : cell.code)));
  }
  const wanted = wantedDots(display);
  if (cursorAt) {
    const dots = wanted[cursorAt.row][cursorAt.col];
    const withCursor = settings.cursor === 'blink' ? eitherOf(dots, BLOCK) : underlined(dots);
    wanted[cursorAt.row][cursorAt.col] = withCursor;
  }
  return wanted;
}

function wantedDots({ showing, config }) {
  return showing.picture.cells.map((row) => row.map((cell) => [...cellDots(cell, config.rom)]));
}

/** The cursor that shows now, such as "underline at 1,3". */
export function cursorOf({ lcd }, display) {
  const { geometry, glyphSlots } = display.config;
  if (glyphSlots === Infinity) return drawnCursor(lcd.visibleCells(geometry), wantedDots(display));
  if (!lcd.cursorOn && !lcd.blinkOn) return undefined;
  const at = lcd.cursorAt ? lcd.cursorAt(geometry) : addressedCell(lcd, geometry);
  return `${lcd.blinkOn ? 'blink' : 'underline'} ${at ? `at ${at.row},${at.col}` : 'off the glass'}`;
}

/** Every cell that differs from its text counts as a cursor. */
function drawnCursor(shown, text) {
  const found = shown.flatMap((cells, row) =>
    cells.flatMap((dots, col) => {
      const is = (other) => String(other) === String(dots);
      if (is(text[row][col])) return [];
      return `${is(BLOCK) ? 'blink' : is(underlined(text[row][col])) ? 'underline' : 'damage'} at ${row},${col}`;
    }),
  );
  return found.join(' and ') || undefined;
}

/** The cell that an HD44780's address counter points at: the one that changes with the byte there. */
function addressedCell(lcd, geometry) {
  if (lcd.inCgram) return undefined;
  const before = lcd.visibleCodes(geometry).flat();
  lcd.ddram[lcd.address] ^= 1;
  const index = lcd
    .visibleCodes(geometry)
    .flat()
    .findIndex((code, n) => code !== before[n]);
  lcd.ddram[lcd.address] ^= 1;
  return index < 0 ? undefined : { row: Math.floor(index / geometry.cols), col: index % geometry.cols };
}

/** Pads rows to a full panel. */
export function rows(size: string, ...lines: string[]) {
  const [cols, count] = size.split('x').map(Number);
  return Array.from({ length: count }, (_, row) => (lines[row] ?? '').padEnd(cols));
}
