import { TRIES } from '../../bus/retry.js';
import type { KeyReply } from '../../families/bv4618/interface.js';
import { KEY_BUFFER_SIZE } from '../../families/bv4618/protocol.js';
import type { Warnings } from '../../warnings.js';
import type { Line } from './line.js';
import { KEY, KEY_COUNT, keyOf } from './queries.js';

/** Asks a board on a serial line for its keys. */
export class SerialKeys {
  /** False once the board has gone on giving its ID but no keys. Each such miss would redraw the display. */
  answered = true;
  private misses = 0;
  /** It came with the sign of a restart, so it follows the report of the loss. */
  private kept: KeyReply | undefined;

  constructor(
    private readonly line: Line,
    private readonly warnings: Warnings,
  ) {}

  tryAgain(): void {
    this.answered = true;
    this.misses = 0;
    this.warnings.withdraw('keys');
  }

  async waiting(): Promise<number | undefined> {
    const count = await this.line.askIfKnown(KEY_COUNT);
    if (count === undefined) this.giveUp();
    return this.line.keysInDoubt || this.kept !== undefined ? undefined : Number(count ?? 0);
  }

  async next(): Promise<KeyReply> {
    const { line } = this;
    const key = this.kept ?? (line.keysInDoubt || !this.answered ? undefined : await this.ask());
    this.kept = line.keysInDoubt && typeof key === 'number' ? key : undefined;
    if (!line.keysInDoubt) return key ?? 'not-asked';
    line.keysInDoubt = false;
    return 'lost';
  }

  async drop(): Promise<void> {
    for (let read = 0; read < KEY_BUFFER_SIZE; read++) {
      if (((await this.line.askIfKnown(KEY)) ?? '0') === '0') return;
    }
  }

  private async ask(): Promise<KeyReply | undefined> {
    const { reply, written } = await this.line.askOnce(KEY);
    if (reply !== undefined) {
      this.misses = 0;
      return keyOf(reply);
    }
    this.line.keysInDoubt ||= written;
    await this.line.recover();
    if (written && ++this.misses === TRIES) this.giveUp();
    return undefined;
  }

  private giveUp(): void {
    this.answered = false;
    this.warnings.raise(
      'keys',
      'The board gives its ID but does not answer requests for keys, so they are not read until a repaint. ' +
        'Check its TX wire, or set `keypad: false`.',
    );
  }
}
