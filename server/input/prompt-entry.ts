import { randomInt } from 'node:crypto';
import { frameTitle, line, type Dialog, type Ending, type DialogKey } from '../screens/prompts/dialog.js';
import { openDialog } from '../screens/prompts/open.js';
import { DEFAULT_IDLE_MS, type Question } from '../screens/prompts/schema.js';
import type { ScreenSpec } from '../screens/stack.js';
import { TYPING_PAUSE_MS } from './pin-guard.js';

const ENDS_TYPING: DialogKey[] = ['accept', 'erase', 'click', 'hold'];

/** A prompt's dialog, with what time and lost keys do to it. The time is always an argument. */
export class PromptEntry {
  /** When `expire` is due. */
  expiresAtMs = Infinity;
  private dialog: Dialog;
  /** A key was lost, so the keys that follow it would make an answer that nobody typed. */
  private isSpoiled = false;

  constructor(private readonly question: Question) {
    this.dialog = this.open();
  }

  /** Nothing is typed, and nobody is in the middle of typing. */
  get isUntouched(): boolean {
    return !this.isSpoiled && !this.dialog.typingSecret;
  }

  press(input: DialogKey, nowMs: number): Ending | undefined {
    if (this.isSpoiled) {
      this.expiresAtMs = nowMs + TYPING_PAUSE_MS;
      if (ENDS_TYPING.includes(input)) this.expire();
      return undefined;
    }
    const { idleMs = DEFAULT_IDLE_MS } = this.question;
    this.expiresAtMs = idleMs > 0 ? nowMs + idleMs : Infinity;
    return this.dialog.press(input, nowMs);
  }

  /** Starts over, once the person has paused or has ended what they were typing. */
  spoil(nowMs: number): void {
    this.dialog = this.open();
    this.isSpoiled = true;
    this.expiresAtMs = nowMs + TYPING_PAUSE_MS;
  }

  expire(): void {
    this.dialog.forget();
    this.isSpoiled = false;
    this.expiresAtMs = Infinity;
  }

  draw(size: { cols: number; rows: number }): Pick<ScreenSpec, 'widgets' | 'secretWidgets'> {
    const { head, area } = frameTitle(this.question.title, size.cols, size.rows);
    if (this.isSpoiled)
      return { widgets: [...head, line(area, 0, area.width < 10 ? 'Again' : 'Type again')] };
    const secret = this.dialog.drawSecret?.(area);
    return { widgets: [...head, ...this.dialog.draw(area)], secretWidgets: secret && [...head, ...secret] };
  }

  private open(): Dialog {
    return openDialog(this.question, () => randomInt(10));
  }
}
