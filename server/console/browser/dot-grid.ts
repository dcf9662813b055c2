import { h } from './dom.js';

const COLS = 5;
const ROWS = 8;
const STEPS: Record<string, number | undefined> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  ArrowUp: -COLS,
  ArrowDown: COLS,
};

function isDark(rows: readonly number[], index: number): boolean {
  return ((rows[Math.floor(index / COLS)] ?? 0) & (1 << (COLS - 1 - (index % COLS)))) !== 0;
}

export function glyphPicture(rows: readonly number[]): HTMLCanvasElement {
  const canvas = h('canvas', { width: COLS, height: ROWS });
  for (let index = 0; index < COLS * ROWS; index++) {
    if (isDark(rows, index)) canvas.getContext('2d')?.fillRect(index % COLS, Math.floor(index / COLS), 1, 1);
  }
  return canvas;
}

/** One cell's dots, to draw on with a mouse, a finger or the keyboard. It is one stop for the Tab key. */
export class DotGrid {
  private readonly dots = Array.from({ length: COLS * ROWS }, (_, index) => {
    const ariaLabel = `Row ${Math.floor(index / COLS)}, column ${index % COLS}`;
    return h('button', { type: 'button', ariaLabel, ariaPressed: 'false', tabIndex: index === 0 ? 0 : -1 });
  });
  /** What a drag turns dots into: the opposite of the one that it began on. */
  private pen: string | undefined;

  constructor(container: HTMLElement) {
    container.append(...this.dots);
    for (const [index, dot] of this.dots.entries()) this.listen(dot, index);
    for (const type of ['pointerup', 'pointercancel']) addEventListener(type, () => (this.pen = undefined));
  }

  /** As the API takes them, such as `..#..`. */
  rows(): string[] {
    const all = this.dots.map((dot) => (dot.ariaPressed === 'true' ? '#' : '.')).join('');
    return Array.from({ length: ROWS }, (_, row) => all.slice(row * COLS, (row + 1) * COLS));
  }

  load(rows: readonly number[]): void {
    for (const [index, dot] of this.dots.entries()) dot.ariaPressed = String(isDark(rows, index));
  }

  private listen(dot: HTMLButtonElement, index: number): void {
    const flip = (): string => (dot.ariaPressed = String(dot.ariaPressed !== 'true'));
    dot.onpointerdown = (event) => {
      if (event.button !== 0) return;
      // A finger is captured by the dot that it lands on, and would enter no other.
      dot.releasePointerCapture(event.pointerId);
      this.pen = flip();
    };
    dot.onpointerenter = () => (dot.ariaPressed = this.pen ?? dot.ariaPressed);
    // A click from the keyboard has no count; a pointer's has been handled.
    dot.onclick = ({ detail }) => {
      if (detail === 0) flip();
    };
    dot.onfocus = () => {
      for (const other of this.dots) other.tabIndex = other === dot ? 0 : -1;
    };
    dot.onkeydown = (event) => {
      const step = STEPS[event.key];
      if (step === undefined) return;
      event.preventDefault();
      this.dots[index + step]?.focus();
    };
  }
}
