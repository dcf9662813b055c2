import type { Widget } from '../widgets/schema.js';
import { drawEntry, type Area, type Dialog, type DialogKey, type Ending } from './dialog.js';

const MOST_CHARACTERS = 11;

export interface NumberRules {
  min: number;
  max: number;
  decimals: number;
  /** What up and down add. */
  step: number;
  start: number | undefined;
}

/**
 * A number: typed, or stepped with up and down. Few pads have a point, so the digits move in from the right, as
 * at a cash machine: with one decimal, 2 1 5 is 21.5.
 */
export class NumberEntry implements Dialog {
  /** Digits after an optional minus. A point is in it only if one was typed. */
  private typed = '';
  /** It still shows the starting value, which the first digit replaces. */
  private isStart = false;
  private complaint: string | undefined;

  constructor(private readonly rules: NumberRules) {
    this.forget();
  }

  press(input: DialogKey): Ending | undefined {
    const { min, max, step } = this.rules;
    const { value, isStart } = this;
    this.complaint = undefined;
    this.isStart = false;
    if (input === 'erase' || (input === 'hold' && this.typed === '')) {
      if (this.typed === '') return { outcome: 'cancelled' };
      this.typed = this.typed.slice(0, -1);
    } else if (input === 'accept' || input === 'click') {
      if (value >= min && value <= max) return { outcome: 'answered', value };
      this.complaint = `${min} to ${max}`;
      this.typed = '';
    } else if (input === 'up' || input === 'down') {
      const stepped = Number.isNaN(value) ? 0 : value + (input === 'up' ? step : -step);
      this.show(Math.min(Math.max(stepped, min), max));
    } else if (input === 'right' || input === 'hold') {
      // Without digits, this appends a zero, which up and down then turn into the next digit.
      this.typeDigit(0);
    } else {
      if (isStart) this.typed = '';
      if (typeof input === 'number') this.typeDigit(input);
      else this.typeSign(input.char);
    }
    return undefined;
  }

  forget(): void {
    const { start } = this.rules;
    this.typed = '';
    this.complaint = undefined;
    this.isStart = start !== undefined;
    if (start !== undefined) this.show(start);
  }

  draw(area: Area): Widget[] {
    const { typed, value } = this;
    const isAsTyped = Number.isNaN(value) || typed.includes('.');
    return drawEntry(area, `${isAsTyped ? typed : value.toFixed(this.rules.decimals)}_`, this.complaint);
  }

  /** NaN while no digit is typed. */
  private get value(): number {
    const number = Number.parseFloat(this.typed);
    return this.typed.includes('.') ? number : number / 10 ** this.rules.decimals;
  }

  private show(value: number): void {
    this.typed = String(Math.round(value * 10 ** this.rules.decimals));
  }

  private typeDigit(digit: number): void {
    const { typed, rules } = this;
    const fraction = typed.split('.')[1];
    if (fraction !== undefined) this.typed += fraction.length < rules.decimals ? String(digit) : '';
    // Few pads have a minus key, so 00 stands for one.
    else if (typed === '0' && digit === 0 && rules.min < 0) this.typed = '-';
    else if (typed === '-' && digit === 0) this.typed = rules.decimals > 0 ? '-0' : '0';
    else if (typed.length < MOST_CHARACTERS + rules.decimals) this.typed = String(Number(`${typed}${digit}`));
  }

  private typeSign(char: string): void {
    const { typed, rules } = this;
    if (char === '-' && typed === '' && rules.min < 0) this.typed = '-';
    if ('.,'.includes(char) && rules.decimals > 0 && !typed.includes('.'))
      this.typed += /\d/.test(typed) ? '.' : '0.';
  }
}
