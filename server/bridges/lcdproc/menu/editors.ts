import { clamp } from '../tokens.js';
import type { Format } from './formats.js';
import { modulo, type Item } from './item.js';

export type Move = 'Up' | 'Down' | 'Left' | 'Right' | 'Enter' | 'Back';

export interface Press {
  move: Move | undefined;
  /** What it types, if that is one allowed character. */
  char: string;
  /** Without a Right key, Enter moves on. */
  canMoveRight: boolean;
}

/** How an editor ends: towards its successor, or its predecessor. */
export type Exit = 'next' | 'prev' | undefined;

export function slide(item: Item, { move }: Press): Exit {
  if (move === 'Enter') return 'next';
  if (move === 'Back') return 'prev';
  if (!move) return undefined;
  const isUp = move === 'Up' || move === 'Right';
  item.number += isUp ? item.step : -item.step;
  item.settle();
  item.tell(isUp ? 'plus' : 'minus', item.number);
  return undefined;
}

/** Edits a number, a word or an address one position at a time. */
export class Speller {
  chars: string[];
  position = 0;
  error: string | undefined;
  /** The character under the cursor has just been dialled. */
  dialling = false;
  private untouched = true;

  constructor(private readonly format: Format) {
    this.chars = [...format.start];
  }

  press({ move, char, canMoveRight }: Press): Exit {
    const { format, position, untouched } = this;
    this.error = undefined;
    this.untouched = this.dialling = false;
    if (move === 'Back') {
      if (position === 0) return 'prev';
      this.chars = [...format.start];
      this.position = 0;
      this.untouched = true;
    } else if ((!move || format.isDecimal) && this.types(char, untouched)) this.move(1);
    else if (move === 'Up' || move === 'Down') this.dial(move === 'Up' ? 1 : -1);
    else if (move === 'Left' || move === 'Right') this.move(move === 'Right' ? 1 : -1);
    else if (move === 'Enter' && (canMoveRight || !this.move(1))) {
      const text = this.value();
      this.error = format.commit(text.join(''), text.length);
      if (this.error === undefined) return 'next';
      // A number is typed again from its start.
      if (format.isDecimal) [this.position, this.untouched] = [0, true];
    }
    return undefined;
  }

  /** Up to the first gap. */
  value(): string[] {
    const end = this.chars.indexOf('');
    return end < 0 ? this.chars : this.chars.slice(0, end);
  }

  private types(char: string, isFirst: boolean): boolean {
    const { firstDigit } = this.format;
    // Typing 7 over 25 means 7, and a pad of digits has no key that deletes the 5.
    if (isFirst && firstDigit !== undefined && /^\d$/.test(char))
      this.chars.length = this.position = firstDigit;
    if (!this.format.alphabet(this.position).includes(char)) return false;
    this.chars[this.position] = char;
    return true;
  }

  private dial(by: number): void {
    const alphabet = this.format.alphabet(this.position);
    const index = alphabet.indexOf(this.chars[this.position] ?? '');
    this.chars[this.position] = alphabet[modulo(index + by, alphabet.length)] ?? '';
    this.dialling = true;
  }

  /** Steps over separators. Gives whether it moved. */
  private move(by: number): boolean {
    const { format, position } = this;
    const stride = format.alphabet(position + by).length === 0 ? 2 * by : by;
    this.position = clamp(position + stride, 0, Math.min(this.value().length, format.longest - 1));
    return this.position !== position;
  }
}
