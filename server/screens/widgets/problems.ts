import { icons } from '../../text/icons.js';
import { boxOf, isBig, type Surface } from './box.js';
import { clockProblem } from './clock.js';
import { iconCell } from './icon.js';
import type { Widget } from './schema.js';

function extentProblem(
  names: [string, string],
  start: number,
  size: number,
  limit: number,
): string | undefined {
  const [startName, sizeName] = names;
  if (start >= limit) return `${startName} ${start} is off the display; use 0 to ${limit - 1}`;
  if (start + size <= limit) return undefined;
  return `${sizeName} ${size} from ${startName} ${start} runs off the display; use at most ${limit - start}`;
}

function contentProblem(widget: Widget, surface: Surface, ownIcons: readonly string[]): string | undefined {
  if (isBig(widget) && boxOf(widget, surface).height < 2) {
    return 'big digits need 2 or 4 rows; give the widget more height or an earlier row, or use small text';
  }
  if (widget.type === 'clock') return clockProblem(widget);
  if (widget.type === 'icon' && !iconCell(widget.name, surface.charset)) {
    const names = new Set([...ownIcons, ...icons.keys()]);
    return `there is no icon "${widget.name}"; define a glyph of that name, or use one of ${[...names].join(', ')}`;
  }
  if (widget.type === 'sparkline' && (widget.min ?? -Infinity) >= (widget.max ?? Infinity)) {
    return "the sparkline's min is not below its max; swap them, or leave one out";
  }
  if (widget.type === 'bar' && (widget.min ?? 0) >= (widget.max ?? 1)) {
    return "the bar's min is not below its max; give both, since they are 0 and 1 by default";
  }
  return undefined;
}

/** The cause, then the cure, for a fault that the schema cannot see. The cure may name `ownIcons`. */
export function widgetProblem(
  widget: Widget,
  surface: Surface,
  ownIcons: readonly string[] = [...surface.charset.glyphs.keys()],
): string | undefined {
  const { row = 0, col = 0, width = 1, height = 1 } = widget;
  return (
    extentProblem(['row', 'height'], row, height, surface.rows) ??
    extentProblem(['col', 'width'], col, width, surface.cols) ??
    contentProblem(widget, surface, ownIcons)
  );
}
