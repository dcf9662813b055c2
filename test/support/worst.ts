// The content that costs most within the documented limits.

export const repeat = (length: number, make) => Array.from({ length }, (_, index) => make(index));

const run =
  (first: number, span: number) =>
  (length: number, from = 0) =>
    repeat(length, (index) => String.fromCodePoint(first + ((from + index) % span))).join('');

/** All different, and each is spelled in several letters, with a warning. */
export const chinese = run(0x4e00, 20_000);
/** Each takes two UTF-16 units, and is spelled as a long name. */
export const emoji = run(0x1f400, 250);
/** Words whose letters compete for the glyph slots. */
export const cyrillic = (length: number, from = 0) =>
  repeat(length, (index) => (index % 7 === 6 ? ' ' : run(0x410, 64)(1, from + index * 11))).join('');
/** Each takes two units, and most need a glyph of their own. */
export const accented = (length: number, from = 0) =>
  repeat(length, (index) => run(0x61, 26)(1, from + index) + run(0x300, 13)(1, Math.floor(index / 26))).join(
    '',
  );

export const marquee = (row: number, text: string, more = {}) => ({
  type: 'text',
  row,
  height: 1,
  text,
  overflow: 'scroll',
  stepMs: 50,
  ...more,
});

/** Four rows of 2,048 units, which is all the text that a screen holds. */
export const marquees = (text, seed = 0) =>
  repeat(4, (row) => marquee(row, text(2048, (seed * 4 + row) * 2048 + row).slice(0, 2048)));

/** The place of one of 64 widgets that are all visible on a 20x4. */
export const cell = (index: number) => ({ row: index % 4, col: index >> 2, width: 1, height: 1 });

const ZONES = Intl.supportedValuesOf('timeZone');
const LOCALES = Intl.DateTimeFormat.supportedLocalesOf(
  repeat(26 * 26, (index) => run(0x61, 26)(1, Math.floor(index / 26)) + run(0x61, 26)(1, index)),
);

export const clocks = (length: number, seed = 0) =>
  repeat(length, (index) => ({
    type: 'clock',
    ...cell(index),
    format: 'ss MMMM MMM dddd ddd',
    timeZone: ZONES[(seed * length + index) % ZONES.length],
    locale: LOCALES[(seed * length + index) % LOCALES.length],
  }));

/** As many values as fit in a body. The fraction makes each take eight bytes and be slow to write. */
export const sparklines = () =>
  repeat(31, (index) => ({
    type: 'sparkline',
    row: index % 4,
    values: repeat(1000, (at) => (at ? at % 10 : 0.5)),
  }));

export const glyph = (index: number) => ({
  rows: [index & 31, index >> 5, 1, 2, 3, 4, 5, 6],
  char: chinese(1, index),
});

/** LCDproc's lines for a screen of scrollers with 1,000 bytes each, a cell apiece. */
export const scrollers = (id: string, length: number, text = cyrillic) => [
  `screen_add ${id}`,
  ...repeat(length, (index) => {
    const [x, y] = [1 + (index % 20), 1 + (Math.floor(index / 20) % 4)];
    const whole = Buffer.from(
      Buffer.from(text(600, index))
        .toString('utf8', 0, 1000)
        .replace(/\ufffd$/, ''),
    );
    return [
      `widget_add ${id} w${index} scroller`,
      `widget_set ${id} w${index} ${x} ${y} ${x} ${y} m 1 "${whole.toString('latin1')}"`,
    ];
  }).flat(),
];
