import type { Widget } from '../widgets/schema.js';
import { line, type Area, type Dialog, type Ending, type DialogKey } from './dialog.js';
import type { Answer } from './schema.js';

export interface Item {
  label: string;
  value: Answer;
}

/** A numbered list. 0 steps down, because a 12-key pad has no arrows. */
export class Menu implements Dialog {
  protected selected: number;
  private top = 0;
  /** The first digit of a two-digit number, or 0. */
  private tens = 0;

  constructor(
    protected readonly items: readonly Item[],
    start?: Answer,
  ) {
    this.selected = Math.max(
      0,
      items.findIndex(({ value }) => value === start),
    );
  }

  press(input: DialogKey): Ending | undefined {
    const tens = this.tens;
    this.tens = 0;
    if (typeof input === 'object') return undefined;
    if (input === 'erase' || input === 'hold') return { outcome: 'cancelled' };
    if (input === 'accept' || input === 'click' || input === 'right') return this.choose();
    if (input === 'up') this.step(-1);
    else if (input === 'down' || input + tens === 0) this.step(1);
    else if (tens * 10 + input <= this.items.length) {
      const number = tens * 10 + input;
      this.selected = number - 1;
      // With twelve items, 1 may be the start of 12.
      if (number * 10 > this.items.length) return this.choose();
      this.tens = number;
    }
    return undefined;
  }

  forget(): void {
    this.tens = 0;
  }

  draw(area: Area): Widget[] {
    this.top = Math.min(Math.max(this.top, this.selected - area.height + 1), this.selected);
    return this.items.slice(this.top, this.top + area.height).flatMap(({ label }, row) => {
      const index = this.top + row;
      const mark = `${this.mark(index)} `;
      const width = area.width - mark.length;
      if (width < 1) return [line(area, row, label, 'scroll')];
      const rest = { ...area, col: area.col + mark.length, width };
      const overflow = index === this.selected ? 'scroll' : 'clip';
      return [line({ ...area, width: mark.length }, row, mark), line(rest, row, label, overflow)];
    });
  }

  protected mark(index: number): string {
    const number = String(index + 1).padStart(String(this.items.length).length);
    return (index === this.selected ? '>' : ' ') + number;
  }

  private step(by: number): void {
    this.selected = (this.selected + by + this.items.length) % this.items.length;
  }

  private choose(): Ending | undefined {
    const item = this.items[this.selected];
    return item && { outcome: 'answered', value: item.value, index: this.selected };
  }
}

/** A menu of Yes and No, side by side where they fit. */
export class Confirm extends Menu {
  constructor(start?: Answer) {
    super(
      [
        { label: 'Yes', value: true },
        { label: 'No', value: false },
      ],
      start,
    );
  }

  override press(input: DialogKey): Ending | undefined {
    // Side by side, Right must move rather than say yes.
    const ending = super.press(input === 'right' ? 'down' : input);
    return ending?.outcome === 'answered' ? { outcome: 'answered', value: ending.value } : ending;
  }

  override draw(area: Area): Widget[] {
    const text = this.items.map(({ label }, index) => `${this.mark(index)} ${label}`).join(' ');
    return text.length <= area.width ? [line(area, 0, text)] : super.draw(area);
  }
}
