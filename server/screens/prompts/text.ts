import type { Widget } from '../widgets/schema.js';
import { drawEntry, type Area, type Dialog, type DialogKey, type Ending } from './dialog.js';

const DIAL = 'abcdefghijklmnopqrstuvwxyz0123456789 .,-_@/:!?ABCDEFGHIJKLMNOPQRSTUVWXYZ';
/** What each digit key gives as it is tapped again and again, as on a telephone (ITU-T E.161). */
const TAPS = [
  ' 0',
  '.,-_@/:!?1',
  'abc2ABC',
  'def3DEF',
  'ghi4GHI',
  'jkl5JKL',
  'mno6MNO',
  'pqrs7PQRS',
  'tuv8TUV',
  'wxyz9WXYZ',
];
/** After this pause, the same digit key starts the next character. */
const TAP_MS = 1000;

/** A line of text: tapped on digit keys, dialled with up and down, or typed on a keyboard. */
export class TextEntry implements Dialog {
  private chars: string[] = [];
  /** The character that is being chosen, which is not yet in `chars`. */
  private pending: string | undefined;
  private lastTap: { digit: number; atMs: number } | undefined;
  private complaint: string | undefined;

  constructor(
    private readonly length: { min: number; max: number },
    private readonly start: string,
  ) {
    this.forget();
  }

  press(input: DialogKey, nowMs: number): Ending | undefined {
    const { pending, lastTap } = this;
    this.complaint = this.lastTap = undefined;
    if (input === 'erase' || input === 'hold') {
      this.pending = undefined;
      if (pending === undefined && this.chars.pop() === undefined) return { outcome: 'cancelled' };
    } else if (input === 'up' || input === 'down') {
      this.turn(DIAL, input === 'up' ? 1 : -1);
    } else if (typeof input === 'number') {
      if (lastTap?.digit !== input || nowMs - lastTap.atMs >= TAP_MS) this.take();
      this.turn(TAPS[input] ?? '', 1);
      this.lastTap = { digit: input, atMs: nowMs };
    } else {
      this.take();
      if (typeof input === 'object') this.take(input.char);
      if (input !== 'accept' && (input !== 'click' || pending !== undefined)) return undefined;
      if (this.chars.length >= this.length.min) return { outcome: 'answered', value: this.chars.join('') };
      this.complaint = 'Too short';
    }
    return undefined;
  }

  forget(): void {
    this.chars = Array.from(this.start);
    this.pending = this.lastTap = this.complaint = undefined;
  }

  draw(area: Area): Widget[] {
    return drawEntry(area, this.chars.join('') + (this.pending ?? '_'), this.complaint);
  }

  private turn(choices: string, by: 1 | -1): void {
    if (this.chars.length >= this.length.max) return;
    const at = this.pending === undefined ? Math.min(-by, 0) : choices.indexOf(this.pending);
    this.pending = choices.at((at + by) % choices.length);
  }

  private take(char = this.pending): void {
    if (char !== undefined && this.chars.length < this.length.max) this.chars.push(char);
    this.pending = undefined;
  }
}
