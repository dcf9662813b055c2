import type { Clock } from '../../drivers/clock.js';
import type { BridgeError } from '../api/bridge-schemas.js';

/** A bridge's latest trouble, for its status. Any reader sees it, so it must hold no secret. */
export class LastError {
  private last: { message: string; atMs: number } | undefined;

  constructor(private readonly clock: Clock) {}

  /** Gives the message back, for the log. */
  note(message: string): string {
    this.last = { message, atMs: this.clock.now() };
    return message;
  }

  describe(): BridgeError | undefined {
    const { last } = this;
    return last && { message: last.message, ageMs: Math.round(this.clock.now() - last.atMs) };
  }
}
