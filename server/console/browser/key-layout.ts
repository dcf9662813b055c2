export interface KeyLayout {
  columns: number;
  /** Row by row. An empty string is a gap. */
  cells: readonly string[];
}

/** A key map is in the order of its codes, which says nothing about where the keys are. */
const KNOWN: KeyLayout[] = [
  { columns: 4, cells: Array.from('123A456B789C*0#D') },
  { columns: 3, cells: Array.from('123456789*0#') },
  { columns: 3, cells: ['', 'Up', '', 'Left', 'Select', 'Right', '', 'Down', ''] },
];

export function keyLayout(keys: readonly string[]): KeyLayout {
  const known = KNOWN.find(({ cells }) => {
    const names = cells.filter(Boolean);
    return names.length === keys.length && names.every((name) => keys.includes(name));
  });
  const cells = keys.toSorted((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  return known ?? { columns: Math.min(keys.length, 4), cells };
}
