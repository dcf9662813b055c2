import type { Clock } from '../../clock.js';

/** Picks the reply to one request out of everything that a module sends. */
export class ReplyWaiter<T> {
  private waiting: { matches(candidate: T): boolean; resolve(reply: T | undefined): void } | undefined;

  constructor(private readonly clock: Clock) {}

  /** Gives undefined if no reply has come `timeoutMs` after `send` has ended. */
  async ask(
    send: () => Promise<void>,
    matches: (candidate: T) => boolean,
    timeoutMs: number,
  ): Promise<T | undefined> {
    // The reply can come before the port reports that it has drained.
    const reply = new Promise<T | undefined>((resolve) => (this.waiting = { matches, resolve }));
    try {
      await send();
      const timer = this.clock.after(timeoutMs, () => this.waiting?.resolve(undefined));
      const result = await reply;
      timer.cancel();
      return result;
    } finally {
      this.waiting = undefined;
    }
  }

  /** Gives whether it was the reply. */
  offer(candidate: T): boolean {
    const { waiting } = this;
    if (!waiting?.matches(candidate)) return false;
    this.waiting = undefined;
    waiting.resolve(candidate);
    return true;
  }
}
