import type { Widget } from '../widgets/schema.js';
import type { Answer } from './schema.js';

/**
 * What a key means to a prompt. A number is a digit. `click` and `hold` are a short and a long press of the
 * accept key, where that is the only button, as on a rotary encoder.
 */
export type DialogKey =
  'accept' | 'erase' | 'up' | 'down' | 'right' | 'click' | 'hold' | number | { char: string };

export type Ending =
  { outcome: 'answered'; value: Answer; index?: number } | { outcome: 'cancelled' | 'timeout' };

/** The cells that are left beside or below the title. */
export interface Area {
  row: number;
  col: number;
  width: number;
  height: number;
}

/** The state of one prompt. */
export interface Dialog {
  /** Gives the ending, if this key brought one. */
  press(input: DialogKey, nowMs: number): Ending | undefined;
  /** Drops what has been typed, so that the next person does not add to it. */
  forget(): void;
  draw(area: Area): Widget[];
  /** What the glass shows in place of `draw`, when that must stay private. */
  drawSecret?(area: Area): Widget[] | undefined;
  /** The person is in the middle of typing a secret. */
  readonly typingSecret?: boolean;
}

const NAMED_KEYS = new Map<string, DialogKey>([
  ['Select', 'accept'],
  ['Enter', 'accept'],
  ['Left', 'erase'],
  ['Back', 'erase'],
  ['Backspace', 'erase'],
  ['Escape', 'erase'],
  ['Up', 'up'],
  ['A', 'up'],
  ['Down', 'down'],
  ['B', 'down'],
  ['Right', 'right'],
  ['Space', { char: ' ' }],
]);

export function meaningOf(key: string, keys: { accept: string; cancel: string }): DialogKey | undefined {
  if (key === keys.accept) return 'accept';
  if (key === keys.cancel) return 'erase';
  if (/^\d$/.test(key)) return Number(key);
  // Capitals are the function keys of a 16-key pad.
  return NAMED_KEYS.get(key) ?? (/^\P{Lu}$/u.test(key) ? { char: key } : undefined);
}

/** One row of an area. */
export function line(area: Area, row: number, text: string, overflow: 'clip' | 'scroll' = 'clip'): Widget {
  return { type: 'text', row: area.row + row, col: area.col, width: area.width, height: 1, text, overflow };
}

/** The end of what was typed stays in view. A complaint stands in for it until the next key. */
export function drawEntry(area: Area, typed: string, complaint?: string): Widget[] {
  return [
    complaint
      ? line(area, 0, complaint, 'scroll')
      : line(area, 0, Array.from(typed).slice(-area.width).join('')),
  ];
}

/** The title takes the top row, or the left half of a display that has only one. */
export function frameTitle(
  title: string | undefined,
  cols: number,
  rows: number,
): { head: Widget[]; area: Area } {
  const whole = { row: 0, col: 0, width: cols, height: rows };
  if (!title) return { head: [], area: whole };
  if (rows > 1)
    return { head: [line(whole, 0, title, 'scroll')], area: { ...whole, row: 1, height: rows - 1 } };
  const width = Math.min(title.length, Math.floor(cols / 2) - 1);
  return {
    head: [line({ ...whole, width }, 0, title, 'scroll')],
    area: { ...whole, col: width + 1, width: cols - width - 1 },
  };
}
