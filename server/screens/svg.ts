import { bitmapKey, DOT_COLS, DOT_ROWS, FULL_ROW, type Bitmap } from '../text/bitmap.js';
import { cellDots } from '../text/cell-dots.js';
import type { Cell } from '../text/cell.js';
import type { Charset } from '../text/charset.js';
import { joinsNext } from '../text/joins.js';

export interface SvgOptions {
  charset: Charset;
  backlight: boolean;
  power: boolean;
  /** The backlight's, as "#rrggbb". */
  color?: string;
  /** Its dots glow on black, `backlight` switches them. */
  oled?: boolean;
  /** 0 to 100. */
  brightness?: number;
  cursor?: { style: 'underline' | 'blink'; row: number; col: number };
}

/** From one dot to the next, in pixels; one of them is the gap. */
const PITCH = 5;
const CELL_WIDTH = (DOT_COLS + 1) * PITCH;
/** The console's editor.css lays its boxes over the cells by these two. */
const BEZEL = 10;
const MARGIN = 15;
const YELLOW_GREEN = '#a9d23b';
const UNLIT = '#66704f';
const INK = '#101c12';
const LIGHT_INK = '#f2f7ff';
const OLED = { glass: '#030508', ink: '#d6f1ff' };
/** The HD44780 shows and hides its block for about 0.4 s each. */
const BLINK =
  '<animate attributeName="opacity" values="1;0" dur=".8s" calcMode="discrete" repeatCount="indefinite"/>';
/** A backlight is brightest in the middle of the glass. */
const LIGHT =
  '<radialGradient id="light" r=".75"><stop stop-color="#fff" stop-opacity=".2"/>' +
  '<stop offset=".6" stop-color="#fff" stop-opacity=".04"/><stop offset="1" stop-opacity=".16"/></radialGradient>';
const BLOCK = Array<number>(DOT_ROWS).fill(FULL_ROW);
const UNDERLINE = BLOCK.map((dots, row) => (row === DOT_ROWS - 1 ? dots : 0));

/** Each run of dots is one line, which the dash pattern breaks up again. */
function pathOf(bitmap: Bitmap, joins = false): string {
  const runs = bitmap.flatMap((dots, row) =>
    Array.from(
      (dots.toString(2).padStart(DOT_COLS, '0') + (joins ? String(dots & 1) : '')).matchAll(/1+/g),
      (run) => `M${run.index * PITCH} ${row * PITCH + (PITCH - 1) / 2}h${run[0].length * PITCH - 1}`,
    ),
  );
  return runs.join('');
}

function escaped(text: string): string {
  return text
    .replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`)
    .replace(/(?!\n)[\p{Cc}\p{Cs}\uffff\ufffe]/gu, '?');
}

function colors({ backlight, oled, color = YELLOW_GREEN }: SvgOptions): { glass: string; ink: string } {
  if (oled) return OLED;
  const rgb = /^#[0-9a-f]{6}$/i.test(color) ? color : YELLOW_GREEN;
  const [red = 0, green = 0, blue = 0] = Buffer.from(rgb.slice(1), 'hex');
  if (!backlight || red + green + blue === 0) return { glass: UNLIT, ink: INK };
  // Panels with a dark backlight, such as the blue ones, have light letters.
  return { glass: rgb, ink: 0.3 * red + 0.59 * green + 0.11 * blue < 100 ? LIGHT_INK : INK };
}

/** The panel, dot by dot. */
export function frameSvg(cells: readonly (readonly Cell[])[], options: SvgOptions): string {
  const { charset, cursor, oled = false, brightness = 100 } = options;
  const showing = options.power && (options.backlight || !oled);
  // A graphic OLED has pixels between its cells too. A character OLED has an LCD's gaps.
  const graphic = charset.slots === Infinity;
  const rowGap = graphic ? 0 : PITCH;
  const cellHeight = DOT_ROWS * PITCH + rowGap;
  const { glass, ink } = colors(options);
  const ids = new Map<number, number>();
  let shapes = '';
  const use = (bitmap: Bitmap, row: number, col: number, joins = false, content = ''): string => {
    const key = bitmapKey(bitmap) * (joins ? -1 : 1);
    if (key === 0) return '';
    if (!ids.has(key)) {
      shapes += `<path id="g${ids.size}" d="${pathOf(bitmap, joins)}"/>`;
      ids.set(key, ids.size);
    }
    const start = `<use href="#g${ids.get(key) ?? 0}" x="${col * CELL_WIDTH}" y="${row * cellHeight}"`;
    return content ? `${start}>${content}</use>` : `${start}/>`;
  };

  const shown = showing ? cells : [];
  const lit = shown.flatMap((line, row) =>
    line.map((cell, col) => use(cellDots(cell, charset.rom), row, col, graphic && joinsNext(cell))),
  );
  if (showing && cursor) {
    const blinks = cursor.style === 'blink';
    lit.push(use(blinks ? BLOCK : UNDERLINE, cursor.row, cursor.col, false, blinks ? BLINK : ''));
  }
  const title = shown.map((line) => line.map((cell) => cell.char).join('')).join('\n');
  const dotsWidth = (cells[0]?.length ?? 0) * CELL_WIDTH - PITCH - 1;
  const dotsHeight = cells.length * cellHeight - rowGap - 1;
  const edge = BEZEL + MARGIN;
  const [width, height] = [dotsWidth + 2 * edge, dotsHeight + 2 * edge];
  const pane = `x="${BEZEL}" y="${BEZEL}" width="${width - 2 * BEZEL}" height="${height - 2 * BEZEL}" rx="4"`;
  const pen = `stroke="${ink}" stroke-width="${PITCH - 1}" stroke-dasharray="${PITCH - 1} 1"`;
  // Even at its dimmest, an OLED can be read.
  const glow = oled ? ` opacity="${(0.4 + 0.006 * brightness).toFixed(2)}"` : '';
  const unlit = graphic ? '' : `<rect width="${dotsWidth}" height="${dotsHeight}" fill="url(#off)"/>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>${escaped(title)}</title>`,
    `<defs>${shapes}<pattern id="off" width="${CELL_WIDTH}" height="${cellHeight}" patternUnits="userSpaceOnUse">`,
    `<path d="${pathOf(BLOCK)}" ${pen} opacity=".09"/></pattern>${LIGHT}</defs>`,
    `<rect width="${width}" height="${height}" rx="10" fill="#17191c"/>`,
    `<rect ${pane} fill="${glass}"/>`,
    oled ? '' : `<rect ${pane} fill="url(#light)"/>`,
    `<g transform="translate(${edge} ${edge})">${unlit}`,
    `<g ${pen}${glow}>${lit.join('')}</g></g></svg>`,
  ].join('');
}
