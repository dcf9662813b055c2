import { BLANK, markedCells, type Cell } from '../../text/cell.js';
import { NO_SLOT, type Charset } from '../../text/charset.js';
import { hasSlots } from '../../text/fallback.js';
import { icons } from '../../text/icons.js';
import type { Box } from '../canvas.js';
import type { Pen } from './box.js';
import type { WidgetOf } from './schema.js';

/** What `lines` shows for a user's glyph that has no character. */
const NAMELESS = '▣';

export function iconCell(name: string, charset: Charset): Cell | undefined {
  const own = charset.glyphs.get(name);
  const builtIn = icons.get(name);
  if (!own) return builtIn && markedCells(charset.piece(builtIn.char))[0];
  const [char = NAMELESS] = own.char ?? builtIn?.char ?? '';
  return { char, glyph: own.rows };
}

export function drawIcon({ name }: WidgetOf<'icon'>, box: Box, pen: Pen): number {
  let cell = iconCell(name, pen.charset);
  if (!cell || !hasSlots([cell], pen.fallback.granted)) {
    // A glyph can be deleted while a screen still names it.
    const reason = cell ? NO_SLOT : 'there is no such glyph';
    const standIn = pen.charset.romCell(icons.get(name)?.standIn ?? '?') ?? BLANK;
    cell = { ...standIn, warning: `The icon "${name}" is shown as "${standIn.char}": ${reason}.` };
  }
  pen.canvas.putRow(box, 0, [cell]);
  return 1;
}
