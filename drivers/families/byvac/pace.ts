import type { Setup } from '../../board.js';
import { BusError } from '../../bus/error.js';
import { isGlitch, type Tally } from '../../bus/retry.js';
import { sleep } from '../../clock.js';
import type { Warnings } from '../../warnings.js';

export const STRETCHING_CURE =
  "A Pi's own I2C mishandles this board's clock stretching; a software bus (dtoverlay=i2c-gpio) does not.";

/** Repair renews the proofs sooner than this, so that a client's write seldom waits for one. */
const PROOF_LASTS_MS = 10_000;
/** A failed transfer is noise. This many in a row, after one kind of command, mean a board that is still busy. */
const MOST_FAILED_PROOFS = 3;

/**
 * The delays of a ByVac board on I2C. With `timing: auto` they are short while the board proves that it keeps
 * up, by giving a known reply straight after a command. One wrong reply brings back the safe ones for good.
 */
export class Pace<Delay extends string> {
  /** Changed in place, so that whoever holds it has the current delays. */
  readonly delays: Record<Delay | 'clearMs', number>;
  isShort = false;
  wrongReplies = 0;
  /** Something that may have gone wrong has happened since the last proof. */
  private unproved = false;
  private steppedDown = false;
  private readonly provedAtMs = new Map<string, number>();
  private readonly failedProofs = new Map<string, number>();

  constructor(
    private readonly setup: Setup<object, Delay | 'clearMs'>,
    private readonly tally: Tally,
    private readonly warnings: Warnings,
    private readonly repliesRight: () => Promise<boolean>,
  ) {
    this.delays = { ...setup.delays };
  }

  useSafe(): void {
    this.isShort = false;
    Object.assign(this.delays, this.setup.delays);
  }

  /** `exercise` sends harmless commands. False if they failed, and may have left the board out of step. */
  async tryShort(exercise: () => Promise<void>, isLastTry: boolean): Promise<boolean> {
    if (!this.setup.shortDelays || this.steppedDown) return true;
    this.isShort = true;
    Object.assign(this.delays, this.setup.shortDelays);
    this.expireProofs();
    const { wrongReplies } = this;
    try {
      await exercise();
      return true;
    } catch (error) {
      if (isLastTry || (!isGlitch(error) && this.wrongReplies === wrongReplies)) throw error;
      await this.letFinish();
      return false;
    }
  }

  /** The next command of each kind is followed by a proof. */
  expireProofs(): void {
    this.provedAtMs.clear();
  }

  /** Call straight after a command. The board takes about as long over all commands of one `kind`. */
  async sent(kind: string): Promise<void> {
    this.unproved = true;
    const nowMs = this.setup.clock.now();
    if (!this.isShort || nowMs - (this.provedAtMs.get(kind) ?? -Infinity) < PROOF_LASTS_MS) return;
    const failures = (this.failedProofs.get(kind) ?? 0) + 1;
    await this.prove().catch(async (error: unknown) => {
      this.failedProofs.set(kind, failures);
      if (failures >= MOST_FAILED_PROOFS) await this.stepDown();
      throw error;
    });
    this.failedProofs.delete(kind);
    this.provedAtMs.set(kind, nowMs);
  }

  /** Gives the value of a reply below 128. One that was read too early begins with a 1, and may pass for 0. */
  small(reply = 0): number {
    this.unproved ||= reply > 0x7f;
    return reply & 0x7f;
  }

  /** With the short delays, rejects unless the board is keeping up at this moment. */
  async prove(): Promise<void> {
    if (!this.isShort) return;
    const { failed } = this.tally;
    if (await this.repliesRight()) {
      this.unproved = false;
      return;
    }
    // A read that failed may have used the reply up, which says nothing about the delays.
    if (this.tally.failed === failed) await this.stepDown();
    throw this.wrongReply();
  }

  /** For `Driver.check`. `command` sends one that changes nothing. */
  async check(command: () => Promise<void>): Promise<boolean> {
    if (!this.isShort || !this.unproved) return true;
    await command();
    await this.prove();
    return true;
  }

  /** Resolves once a slow board is ready again. */
  async stepDown(): Promise<void> {
    this.steppedDown = true;
    this.useSafe();
    this.warnings.raise(
      'timing',
      'The board did not keep up with the short delays, so it gets the slower safe ones until lcdhub restarts. ' +
        `Set \`timing: safe\` to start with those. ${STRETCHING_CURE}`,
    );
    await this.letFinish();
  }

  /** Earlier commands may have been lost too. The error has the caller restore the board and draw it again. */
  wrongReply(): BusError {
    this.wrongReplies++;
    return new BusError('bad-answer', 'The board has given a wrong reply.', STRETCHING_CURE);
  }

  /** No command takes longer than a clear. */
  private letFinish(): Promise<void> {
    return sleep(this.setup.clock, this.setup.delays.clearMs);
  }
}
