import type { Widget } from '../widgets/schema.js';
import { line, type Area, type Dialog, type Ending, type DialogKey } from './dialog.js';

interface Range {
  min: number;
  max: number;
}

/** The end of what was typed stays in view. A complaint stands in for it until the next key. */
function drawEntry(area: Area, typed: string, complaint: string | undefined): Widget[] {
  return [complaint ? line(area, 0, complaint, 'scroll') : line(area, 0, typed.slice(-area.width))];
}

/** A whole number: typed, or stepped with up and down. */
export class NumberEntry implements Dialog {
  private typed = '';
  private complaint: string | undefined;

  constructor(private readonly range: Range) {}

  press(input: DialogKey): Ending | undefined {
    const { min, max } = this.range;
    const value = Number.parseInt(this.typed, 10);
    this.complaint = undefined;
    if (input === 'erase') {
      if (this.typed === '') return { outcome: 'cancelled' };
      this.typed = this.typed.slice(0, -1);
    } else if (input === 'accept') {
      if (value >= min && value <= max) return { outcome: 'answered', value };
      this.complaint = `${min} to ${max}`;
      this.typed = '';
    } else if (input === 'up' || input === 'down') {
      const stepped = Number.isNaN(value) ? 0 : value + (input === 'up' ? 1 : -1);
      this.typed = String(Math.min(Math.max(stepped, min), max));
    } else {
      // On five buttons, Right appends a zero, which up and down then turn into the next digit.
      this.type(input === 'right' ? 0 : input);
    }
    return undefined;
  }

  forget(): void {
    this.typed = '';
    this.complaint = undefined;
  }

  draw(area: Area): Widget[] {
    return drawEntry(area, `${this.typed}_`, this.complaint);
  }

  private type(digit: number): void {
    // No pad has a minus key, so 00 stands for one.
    if (this.typed === '0' && digit === 0 && this.range.min < 0) this.typed = '-';
    else if (this.typed.length < 11) this.typed = String(Number(`${this.typed}${digit}`));
  }
}

/** Masked digits: typed, or dialled with up and down and taken with right. */
export class PinEntry implements Dialog {
  private digits = '';
  private dial: number | undefined;
  private complaint: string | undefined;

  /** The dial starts anywhere, so that counting redraws or presses tells nothing. */
  constructor(
    private readonly length: Range,
    private readonly randomDigit: () => number,
  ) {}

  get typingSecret(): boolean {
    return this.digits !== '' || this.dial !== undefined;
  }

  press(input: DialogKey): Ending | undefined {
    this.complaint = undefined;
    if (input === 'erase') {
      if (!this.typingSecret) return { outcome: 'cancelled' };
      if (this.dial === undefined) this.digits = this.digits.slice(0, -1);
      this.dial = undefined;
    } else if (input === 'up' || input === 'down') {
      this.dial = this.dial === undefined ? this.randomDigit() : (this.dial + (input === 'up' ? 1 : 9)) % 10;
    } else {
      const digit = typeof input === 'number' ? input : this.dial;
      this.dial = undefined;
      if (digit !== undefined && this.digits.length < this.length.max) this.digits += String(digit);
      if (input !== 'accept') return undefined;
      if (this.digits.length >= this.length.min) return { outcome: 'answered', value: this.digits };
      this.complaint = 'Too short';
    }
    return undefined;
  }

  forget(): void {
    this.digits = '';
    this.dial = this.complaint = undefined;
  }

  draw(area: Area): Widget[] {
    return drawEntry(area, `${'*'.repeat(this.digits.length)}_`, this.complaint);
  }

  /** The person must see the digit that they are dialling; nobody else may. */
  drawSecret(area: Area): Widget[] | undefined {
    if (this.dial === undefined) return undefined;
    return drawEntry(area, `${'*'.repeat(this.digits.length)}${this.dial}`, undefined);
  }
}
