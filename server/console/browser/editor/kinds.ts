import type { Widget } from '../../../client/index.js';
import { clamp, freeBox, type Box, type Size } from './geometry.js';

interface Kind {
  title: string;
  dots: number[];
  /** What a new one holds, so that there is something to see. */
  sample: Widget;
  /** The least room that it looks for. */
  width: number;
  height: number;
  /** It takes the whole of the free run that it finds. */
  grows?: true;
}

export const KINDS: Record<Widget['type'], Kind> = {
  text: {
    title: 'Text',
    dots: [31, 4, 4, 4, 4, 4, 4],
    sample: { type: 'text', text: 'Text' },
    width: 4,
    height: 1,
    grows: true,
  },
  icon: {
    title: 'Icon',
    dots: [4, 14, 14, 14, 31, 0, 4],
    sample: { type: 'icon', name: 'heart' },
    width: 1,
    height: 1,
  },
  bar: {
    title: 'Bar',
    dots: [0, 31, 31, 0, 28, 28, 0],
    sample: { type: 'bar', value: 60, max: 100 },
    width: 6,
    height: 1,
    grows: true,
  },
  sparkline: {
    title: 'Sparkline',
    dots: [0, 1, 9, 9, 13, 31, 31],
    sample: { type: 'sparkline', values: [2, 4, 3, 6, 5, 8, 6, 9] },
    width: 8,
    height: 1,
  },
  big: {
    title: 'Big',
    dots: [31, 27, 27, 31, 27, 27, 31],
    sample: { type: 'big', text: '42' },
    width: 7,
    height: 2,
  },
  clock: { title: 'Clock', dots: [0, 14, 21, 23, 17, 14, 0], sample: { type: 'clock' }, width: 5, height: 1 },
};

/** Such as `Bar 2`, which is the second of the screen's widgets. */
export function titleOf({ type }: Widget, index: number): string {
  return `${KINDS[type].title} ${index + 1}`;
}

/** In the cells that were marked, or where there is room. One marked cell is only its corner. */
export function newWidget(type: Widget['type'], all: readonly Widget[], size: Size, marked?: Box): Widget {
  const { sample, width, height, grows } = KINDS[type];
  const free = freeBox(all, size, width, height);
  const room = marked ?? free;
  if (type === 'icon') return { ...sample, row: room.row, col: room.col };
  const isWhole = marked ? marked.width * marked.height > 1 : grows;
  const rows = Math.max(room.height, height);
  return {
    ...sample,
    row: clamp(room.row, 0, size.rows - rows),
    col: room.col,
    width: isWhole ? room.width : Math.min(width, marked ? size.cols - room.col : free.width),
    height: rows,
  };
}
