import { roms } from '../../drivers/roms.js';
import { linesOf, place, render } from '../../server/screens/render.js';
import { cellDots } from '../../server/text/cell-dots.js';
import { Charset } from '../../server/text/charset.js';

/** A 16x2 with ROM A00 and eight slots, unless the options say otherwise. */
export function surfaceOf({ cols = 16, rows = 2, rom = roms.a00, slots = 8, ...rest } = {}) {
  return { cols, rows, charset: new Charset({ rom, slots, ...rest }) };
}

/** The frame `nowMs` after the widgets appeared. */
export function frameOf(widgets, surface = surfaceOf(), { nowMs = 0, wallMs = 0 } = {}) {
  const frame = render(place(widgets, [], 0), { ...surface, nowMs, wallMs });
  return { ...frame, lines: linesOf(frame) };
}

export const textFrame = (text, options = {}) => frameOf([{ type: 'text', text }], surfaceOf(options));

/** The first row without its trailing blanks: a number for a ROM code, the character for a glyph. */
export function codesOf(frame) {
  const codes = frame.cells[0].map((cell) => cell.code ?? cell.char);
  return codes.slice(0, codes.findLastIndex((code) => code !== 0x20) + 1);
}

export const bitmapCount = (frame) =>
  new Set(frame.cells.flat().flatMap((cell) => cell.glyph?.join() ?? [])).size;

export const artOf = (bitmap) =>
  bitmap.map((row) => row.toString(2).padStart(5, '0').replaceAll('0', '.').replaceAll('1', '#'));

/** The lit dots of a whole frame. */
export const dotCount = (frame, { charset }) =>
  frame.cells
    .flat()
    .flatMap((cell) => artOf(cellDots(cell, charset.rom)))
    .join('')
    .replaceAll('.', '').length;
