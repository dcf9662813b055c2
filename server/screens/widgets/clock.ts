import type { Box } from '../canvas.js';
import { drawBig } from './big.js';
import type { Pen } from './box.js';
import { offsetMs } from './calendar.js';
import type { WidgetOf } from './schema.js';
import { drawText } from './text.js';
import { FIELD_NAMES, fieldsIn, formatTime } from './time.js';

type ClockWidget = WidgetOf<'clock'>;

const DEFAULT_FORMAT = 'HH:mm';

function isZone(timeZone: string): boolean {
  try {
    offsetMs(timeZone, 0);
    return true;
  } catch {
    return false;
  }
}

function isLocale(locale: string): boolean {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(locale).length > 0;
  } catch {
    return false;
  }
}

export function clockProblem({ format = DEFAULT_FORMAT, timeZone, locale }: ClockWidget): string | undefined {
  const unknown =
    /%[A-Za-z]/.exec(format)?.[0] ?? fieldsIn(format).find((name) => !FIELD_NAMES.includes(name));
  if (unknown !== undefined) {
    return `the clock format has no field "${unknown}"; use ${FIELD_NAMES.join(' ')}, as in HH:mm:ss, and put other letters in [brackets]`;
  }
  if (timeZone !== undefined && !isZone(timeZone)) {
    return `there is no time zone "${timeZone}"; use a name such as Europe/Oslo or UTC`;
  }
  if (locale !== undefined && !isLocale(locale)) {
    return `there is no locale "${locale}"; use a language tag such as de or pt-BR`;
  }
  return undefined;
}

export function clockText(widget: ClockWidget, wallMs: number): string {
  return formatTime(widget.format ?? DEFAULT_FORMAT, wallMs, widget);
}

export function drawClock(widget: ClockWidget, box: Box, pen: Pen): number {
  const { format = DEFAULT_FORMAT, align } = widget;
  const fields = fieldsIn(format);
  // A date is looked at every minute too: the system's clock may be set at any time, as on a Pi after boot.
  const periodMs = fields.includes('ss') ? 1000 : 60_000;
  if (fields.length > 0) pen.canvas.periodMs = Math.min(pen.canvas.periodMs, periodMs);
  const text = clockText(widget, pen.wallMs);
  if (widget.big) return drawBig({ text, align }, box, pen);
  return drawText({ type: 'text', text, align, overflow: box.height > 1 ? 'wrap' : 'clip' }, box, pen);
}
