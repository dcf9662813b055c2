import type { Setup } from '../../board.js';
import { TRIES, type Tally } from '../../bus/retry.js';
import { Warnings } from '../../warnings.js';
import { Pace } from './pace.js';

/** Why a board's replies are not as they should be. */
export interface Doubt {
  /** The cause, then the cure. */
  message: string;
  /** Its replies reach us unspoiled all the same, so its keys can be read. */
  readable: boolean;
}

/** How to talk to one kind of board. Nothing here changes what it shows. Only a failed write rejects. */
export interface Greeting {
  /** From any state to a board that takes commands. */
  regain(): Promise<void>;
  /** Asks the board what it is. */
  examine(): Promise<Doubt | undefined>;
  /** One round trip whose reply is known. */
  repliesRight(): Promise<boolean>;
}

const RETRY_MS = 1000;

export const REFUSES_READS: Doubt = {
  message:
    'The board takes writes but answers no read, so it gets the safe delays and any keys are not read. ' +
    'Check its level shifter and pull-ups, and try a software bus (dtoverlay=i2c-gpio).',
  readable: false,
};

/**
 * Gets in step with a ByVac board on I2C, and chooses its delays. A board that takes writes may well show text,
 * so whatever it replies gives at most a warning.
 */
export class Handshake<Delay extends string> {
  readonly warnings = new Warnings();
  readonly pace: Pace<Delay>;
  private doubt: Doubt | undefined;
  /** The count of `troubles` when the board was last known to be in step. */
  private troublesInStep: number | undefined;
  private examinedAtMs = -Infinity;

  constructor(
    private readonly setup: Setup<object, Delay | 'clearMs'>,
    private readonly tally: Tally,
    private readonly greeting: Greeting,
  ) {
    this.pace = new Pace<Delay>(setup, tally, this.warnings, () => greeting.repliesRight());
  }

  /** No transfer has failed, and no reply has been wrong, since `start`. */
  get inStep(): boolean {
    return this.troubles === this.troublesInStep;
  }

  /** `exercise` sends harmless commands, on which the short delays are tried. */
  async start(exercise: () => Promise<void>): Promise<void> {
    for (let tries = 1; ; tries++) {
      this.pace.useSafe();
      await this.greet();
      if (this.doubt || (await this.pace.tryShort(exercise, tries === TRIES))) break;
    }
    this.troublesInStep = this.troubles;
  }

  /** For a repair: `start`, if anything has changed since the last one. */
  async review(exercise: () => Promise<void>): Promise<void> {
    if (!this.inStep) await this.start(exercise);
    else if (this.pace.isShort) this.pace.expireProofs();
    else if ((await this.greeting.repliesRight()) === Boolean(this.doubt)) await this.start(exercise);
  }

  /** Whether to poll. If not, the board is asked again now and then, which also shows a pulled cable. */
  async canReadKeys(): Promise<boolean> {
    if (this.doubt?.readable === false && this.setup.clock.now() >= this.examinedAtMs + RETRY_MS) {
      this.troublesInStep = undefined;
      this.note(await this.greeting.examine());
    }
    return this.doubt?.readable ?? true;
  }

  private get troubles(): number {
    return this.tally.failed + this.pace.wrongReplies;
  }

  /** Noise must raise no doubt, but one that stands already needs no second try. */
  private async greet(): Promise<void> {
    let doubt: Doubt | undefined;
    for (let left = this.doubt ? 1 : TRIES; left > 0; left--) {
      await this.greeting.regain();
      doubt = await this.greeting.examine();
      if (!doubt) break;
    }
    this.note(doubt);
  }

  private note(doubt: Doubt | undefined): void {
    this.doubt = doubt;
    this.examinedAtMs = this.setup.clock.now();
    if (doubt) this.warnings.raise('replies', doubt.message);
    else this.warnings.withdraw('replies');
  }
}
