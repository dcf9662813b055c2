import type { VNode } from 'preact';

export const DOT_COLS = 5;
export const DOT_ROWS = 8;

export function hasDot(rows: readonly number[], row: number, col: number): boolean {
  return ((rows[row] ?? 0) & (1 << (DOT_COLS - 1 - col))) !== 0;
}

/** One cell, in the colour of the text around it. */
export function Dots({ rows }: { rows: readonly number[] }): VNode {
  const dots = rows.flatMap((_, row) =>
    Array.from({ length: DOT_COLS }, (_, col) => (hasDot(rows, row, col) ? `M${col} ${row}h.9v.9h-.9z` : '')),
  );
  return (
    <svg class="dots" viewBox={`0 0 ${DOT_COLS} ${DOT_ROWS}`} aria-hidden="true">
      <path d={dots.join('')} />
    </svg>
  );
}

/** In an `img`, an SVG can run nothing. */
export function urlOf(svg: string): string {
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

export function Thumbnail({ svg }: { svg: string | undefined }): VNode {
  return <span class="thumbnail">{svg && <img src={urlOf(svg)} alt="" />}</span>;
}
