export interface KeyLayout {
  columns: number;
  /** Row by row. An empty string is a gap. */
  cells: readonly string[];
}

/** In these rows, `_` is a gap. */
const grid = (...rows: string[]): string[][] =>
  rows.map((row) => row.split(' ').map((key) => (key === '_' ? '' : key)));

// A key map is in the order of its codes, which says nothing about where the keys are.
const KEYBOARD = grid(
  '1 2 3 4 5 6 7 8 9 0',
  'q w e r t y u i o p',
  'a s d f g h j k l -',
  'z x c v b n m , . /',
  'Back _ Left Up Down Right _ Space _ Select',
);
const PADS = [
  grid('1 2 3 A', '4 5 6 B', '7 8 9 C', '* 0 # D'),
  grid('1 2 3', '4 5 6', '7 8 9', '* 0 #'),
  grid('7 8 9 /', '4 5 6 *', '1 2 3 -', '0 . Select +'),
];
/** An encoder and its button are the middle column. */
const ARROWS = grid('Back Up Menu', 'Left Select Right', '_ Down _');

/** The grid without the rows and columns in which this keypad has no key. */
function trimmed(rows: readonly string[][], keys: readonly string[]): string[][] {
  const fitted = rows.map((row) => row.map((key) => (keys.includes(key) ? key : '')));
  return fitted
    .filter((row) => row.some(Boolean))
    .map((row) => row.filter((_, col) => fitted.some((other) => other[col])));
}

export function keyLayout(keys: readonly string[]): KeyLayout {
  const isWhole = (rows: string[][]): boolean => rows.flat().every((key) => key === '' || keys.includes(key));
  // A keyboard's dozens of other keys would crowd out the display.
  if (isWhole(KEYBOARD)) return { columns: 10, cells: KEYBOARD.flat() };
  const hasArrows = ['Up', 'Down', 'Left', 'Right'].some((key) => keys.includes(key));
  const block = PADS.find(isWhole) ?? (hasArrows ? trimmed(ARROWS, keys) : []);
  const rest = keys
    .filter((key) => !block.flat().includes(key))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const columns = Math.max(block[0]?.length ?? 0, Math.min(rest.length, block.length > 0 ? 3 : 4));
  const padded = block.flatMap((row) => Array.from({ length: columns }, (_, col) => row[col] ?? ''));
  return { columns, cells: [...padded, ...rest] };
}
