import type { Surface } from '../../../screens/render.js';
import type { ScreenSpec } from '../../../screens/stack.js';
import type { Widget } from '../../../screens/widgets/schema.js';
import { PRIORITIES, type Shape } from '../client-screen.js';
import type { LcdprocConfig } from '../config.js';
import { characters, decode } from '../encoding.js';
import { layOut } from '../layout.js';
import { ENDLESS_MS } from '../screen-spec.js';
import { Ticker } from '../ticker.js';
import { clamp } from '../tokens.js';
import { Viewport } from '../viewport.js';
import type { Speller } from './editors.js';
import { CHECKBOX_STATES, type Item } from './item.js';
import type { Navigator } from './navigator.js';

export const MENU_SCREEN = 'lcdproc:menu';

const LABEL_TICKS = 3;

/** The open menu or editor as a screen. */
export function menuSpec(
  { current, speller }: Navigator,
  surface: Surface,
  config: LcdprocConfig,
): ScreenSpec | undefined {
  if (!current) return undefined;
  const view = new View(surface, config);
  return {
    name: MENU_SCREEN,
    kind: 'screen',
    transient: true,
    // Above every client's screen, so that none can keep the menu from opening.
    priority: PRIORITIES.input + 1,
    durationMs: ENDLESS_MS,
    ...(speller
      ? view.speller(current, speller)
      : { widgets: current.type === 'menu' ? view.list(current) : view.slider(current) }),
  };
}

class View {
  /** The row of an editor's value, from 1. */
  private readonly valueY: number;

  constructor(
    private readonly surface: Surface,
    private readonly config: LcdprocConfig,
  ) {
    this.valueY = Math.floor(surface.rows / 2) + 1;
  }

  /** The title scrolls away with the items, which leaves a small display room for them. */
  list(menu: Item): Widget[] {
    const { cols, rows } = this.surface;
    const { items, index } = menu.list;
    const skipped = Math.max(0, index + 2 - rows);
    const shapes: Shape[] = skipped === 0 ? [{ type: 'title', text: this.text(menu.text) }] : [];
    const more = items.length + 1 > skipped + rows;
    for (let y = skipped === 0 ? 2 : 1; y <= rows; y++) {
      const item = items[y + skipped - 2];
      if (item) shapes.push(...this.row(item, y, item === items[index]));
    }
    if (skipped > 0) shapes.push({ type: 'icon', x: cols, y: 1, name: 'ARROW_UP' });
    if (more) shapes.push({ type: 'icon', x: cols, y: rows, name: 'ARROW_DOWN' });
    return this.draw(shapes);
  }

  slider({ text, number, min, max, minText, maxText }: Item): Widget[] {
    const { cols, rows } = this.surface;
    const promille = max > min ? Math.round((1000 * (number - min)) / (max - min)) : 0;
    const [begin, end] = [this.text(minText) || '[', this.text(maxText) || ']'];
    const value = ` ${number}`;
    const bar: Shape = { type: 'pbar', x: 1, y: this.valueY, width: cols, promille, begin, end };
    if (rows === 1) return this.draw([bar]);
    return this.draw([
      this.label(this.text(text), 1, 1, cols - value.length),
      this.right(value, 1, cols),
      bar,
    ]);
  }

  speller(item: Item, speller: Speller): Pick<ScreenSpec, 'widgets' | 'secretWidgets' | 'cursor'> {
    const { cols, rows } = this.surface;
    const { position, error, dialling } = speller;
    const first = Math.max(0, position - (cols - 2));
    const draw = (revealed?: number): Widget[] => {
      const value = speller
        .value()
        .map((char, at) => this.text(at === revealed ? char : item.passwordChar || char));
      const shapes: Shape[] = rows > 1 ? [this.label(this.text(item.text), 1, 1, cols)] : [];
      shapes.push({ type: 'string', x: 2, y: this.valueY, text: value.slice(first).join('') });
      if (error) shapes.push({ type: 'string', x: 1, y: rows > 2 ? rows : 1, text: error.padEnd(cols) });
      return this.draw(shapes);
    };
    return {
      widgets: draw(),
      // The person must see the character that they are dialling, but no client may.
      secretWidgets: item.passwordChar && dialling ? draw(position) : undefined,
      cursor: { style: 'underline', row: this.valueY - 1, col: position - first + 1 },
    };
  }

  /** The last column is kept for the arrows. */
  private row(item: Item, y: number, isSelected: boolean): Shape[] {
    const edge = this.surface.cols - 1;
    const text = this.text(item.text) + (item.type === 'menu' ? ' >' : '');
    const shapes: Shape[] = isSelected ? [{ type: 'icon', x: 1, y, name: 'SELECTOR_AT_LEFT' }] : [];
    const label = (words: string, right: number): Shape => this.label(words, 2, y, right, isSelected);
    if (item.type === 'checkbox') {
      const name = `CHECKBOX_${CHECKBOX_STATES[item.number]?.toUpperCase() ?? ''}`;
      return [...shapes, label(text, edge - 1), { type: 'icon', x: edge, y, name }];
    }
    const value = this.valueOf(item);
    const room = edge - 1 - this.measure(value);
    // A ring's value shows nowhere else, so a long label is cut first.
    const fits = this.measure(text) < room || (item.type === 'ring' && room > 1);
    if (value === '') return [...shapes, label(text, edge)];
    return fits
      ? [...shapes, label(text, room), this.right(value, y, edge)]
      : [...shapes, label(`${text} ${value}`, edge)];
  }

  private valueOf({ type, number, string, choices, passwordChar }: Item): string {
    if (type === 'slider' || type === 'numeric') return String(number);
    if (type === 'ring') return this.text(choices[number] ?? '');
    return this.text(
      passwordChar ? passwordChar.repeat(characters(string, this.config.encoding).length) : string,
    );
  }

  private label(text: string, left: number, y: number, right: number, moves = true): Shape {
    return {
      type: 'scroller',
      left,
      top: y,
      right,
      bottom: y,
      direction: 'h',
      speed: moves ? LABEL_TICKS : 0,
      text,
    };
  }

  private right(text: string, y: number, edge: number): Shape {
    return { type: 'string', x: clamp(edge + 1 - this.measure(text), 1, edge), y, text };
  }

  private measure(text: string): number {
    return new Viewport(this.surface).measure(text);
  }

  private text(bytes: string): string {
    return decode(bytes, this.config.encoding);
  }

  private draw(shapes: Shape[]): Widget[] {
    const viewport = new Viewport(this.surface);
    layOut(
      shapes.map((shape) => ({ shape })),
      viewport,
      new Ticker(0, this.config.tickMs),
    );
    return viewport.finish();
  }
}
