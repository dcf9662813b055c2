import type { Widget } from '../widgets/schema.js';
import { drawEntry, type Area, type Dialog, type DialogKey, type Ending } from './dialog.js';

/** Masked digits: typed, or dialled with up and down and taken with right or a click. */
export class PinEntry implements Dialog {
  private digits = '';
  private dial: number | undefined;
  private complaint: string | undefined;

  /** The dial starts anywhere, so that counting redraws or presses tells nothing. */
  constructor(
    private readonly length: { min: number; max: number },
    private readonly randomDigit: () => number,
  ) {}

  get typingSecret(): boolean {
    return this.digits !== '' || this.dial !== undefined;
  }

  press(input: DialogKey): Ending | undefined {
    if (typeof input === 'object') return undefined;
    this.complaint = undefined;
    if (input === 'erase' || input === 'hold') {
      if (!this.typingSecret) return { outcome: 'cancelled' };
      if (this.dial === undefined) this.digits = this.digits.slice(0, -1);
      this.dial = undefined;
    } else if (input === 'up' || input === 'down') {
      this.dial = this.dial === undefined ? this.randomDigit() : (this.dial + (input === 'up' ? 1 : 9)) % 10;
    } else {
      const digit = typeof input === 'number' ? input : this.dial;
      this.dial = undefined;
      if (digit !== undefined && this.digits.length < this.length.max) this.digits += String(digit);
      if (input !== 'accept' && (input !== 'click' || digit !== undefined)) return undefined;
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
    return drawEntry(area, `${'*'.repeat(this.digits.length)}${this.dial}`);
  }
}
