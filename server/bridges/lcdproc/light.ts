/** A client's or a screen's wish for the backlight. */
export class Light {
  private base: 'open' | 'on' | 'off' = 'open';
  private effect: 'blink' | 'flash' | undefined;

  get isOpen(): boolean {
    return this.base === 'open' && !this.effect;
  }

  /** Gives whether the word is known. */
  set(word: string): boolean {
    if (word === 'open' || word === 'on' || word === 'off') {
      this.base = word;
      this.effect = undefined;
    } else if (word === 'toggle') {
      if (!this.isOpen && !this.effect) this.base = this.base === 'on' ? 'off' : 'on';
    } else if (word === 'flash') this.effect = word;
    else if (word === 'blink') this.effect ??= word;
    else return false;
    return true;
  }

  /** Undefined leaves the backlight to the display. `every` is asked only if the light changes by itself. */
  at(every: (ticks: number) => number): boolean | undefined {
    if (this.isOpen) return undefined;
    const inverted = this.effect !== undefined && every(this.effect === 'flash' ? 1 : 2) % 8 === 7;
    return (this.base === 'on') !== inverted;
  }
}
