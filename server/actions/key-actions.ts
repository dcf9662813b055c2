import type { Action } from '../display/source-config.js';
import type { FollowUp, KeyHandler, Press } from '../input/key-handler.js';
import type { PinGuard } from '../input/pin-guard.js';
import type { Prompts } from '../input/prompts.js';
import type { Ending } from '../screens/prompts/dialog.js';
import type { Question } from '../screens/prompts/schema.js';
import { GuessLimit } from './guess-limit.js';
import { send, type ActionHost, type Cause, type Outcome, type Sending } from './send.js';

/** No token has this name, so none can fetch the answers. */
const OWNER = ' onKey';
const LONGEST_REPLY = 160;

const isPinPrompt = (action: Action): boolean => action.kind === 'ask' && action.question.type === 'pin';

/** The step on a key's way that runs what the config's `onKey` says. Such a key gives no event. */
export class KeyActions implements KeyHandler {
  private readonly stopped = new AbortController();
  private readonly guesses = new GuessLimit();
  /** Those that are under way. Their keys do nothing meanwhile, so that no call is made twice. */
  private readonly running = new Set<Action>();

  constructor(
    private readonly host: ActionHost,
    private readonly keypad: { prompts: Prompts; guard: PinGuard },
    private readonly next: KeyHandler,
  ) {}

  press(press: Press): FollowUp | undefined {
    const { display, outlets, log } = this.host;
    const { onKey } = display.config;
    const { key } = press;
    const forDigits = onKey.has(key) || !/^\d$/.test(key) ? undefined : onKey.get('digits');
    const action = onKey.get(key) ?? forDigits;
    if (!action || outlets.reservations.get(display.id)?.(key)) return this.next.press(press);
    if (this.running.has(action) || this.stopped.signal.aborted) {
      if (isPinPrompt(action)) this.keypad.guard.dropUntilPause();
      return undefined;
    }
    this.running.add(action);
    this.run(action, { display: display.id, key }, forDigits && press)
      .catch((error: unknown) => {
        log.error({ err: error }, 'An action failed unexpectedly');
      })
      .finally(() => this.running.delete(action));
    return undefined;
  }

  lost(): void {
    this.next.lost();
  }

  stop(): void {
    this.stopped.abort();
  }

  /** Gives false if the person backed out of it. `digit` is also the first key of an entry. */
  private async run(action: Action, cause: Cause, digit?: Press): Promise<boolean> {
    if (action.kind === 'menu') return this.runMenu(action, cause);
    if (action.kind === 'ask') return this.runAsk(action, cause, digit);
    await this.send(action, cause);
    return true;
  }

  private async runMenu({ title, items }: Extract<Action, { kind: 'menu' }>, cause: Cause): Promise<boolean> {
    for (let value: string | undefined; ;) {
      const ending = await this.ask({ type: 'menu', title, items: items.map(([label]) => label), value });
      if (ending?.outcome !== 'answered') return ending?.outcome !== 'cancelled';
      value = String(ending.value);
      const chosen = new Map(items).get(value);
      // Backing out of an inner menu or a question leads here again.
      if (!chosen || (await this.run(chosen, cause))) return true;
    }
  }

  private async runAsk(
    action: Extract<Action, { kind: 'ask' }>,
    cause: Cause,
    digit?: Press,
  ): Promise<boolean> {
    const { clock } = this.host;
    const { question, then } = action;
    const isPin = isPinPrompt(action);
    const waitMs = isPin ? this.guesses.waitMs(clock.now()) : 0;
    if (isPin && (waitMs > 0 || this.keypad.prompts.isBusy)) {
      this.keypad.guard.dropUntilPause();
      if (waitMs > 0) await this.notify(`Wait ${Math.ceil(waitMs / 1000)} s`);
      return true;
    }
    const ending = await this.ask(question, digit);
    if (ending?.outcome !== 'answered') return ending?.outcome !== 'cancelled';
    const answered = { ...cause, value: ending.value };
    if (question.type === 'confirm' && ending.value === false) return true;
    if (then.kind === 'menu' || then.kind === 'ask') return this.run(then, answered);
    const { failure } = await this.send(then, answered, isPin ? String(ending.value) : undefined);
    if (isPin) this.guesses.tried(failure === undefined, clock.now());
    return true;
  }

  /** Undefined if a covered prompt is in the way, or the display is stopping. */
  private async ask(question: Question, digit?: Press): Promise<Ending | undefined> {
    const { prompts } = this.keypad;
    if (prompts.isBusy) return undefined;
    const prompt = prompts.ask(question, OWNER, digit);
    await prompt.ended;
    return prompt.ending;
  }

  private async send(action: Sending, cause: Cause, pin?: string): Promise<Outcome> {
    const outcome = await send(action, cause, this.host, this.stopped.signal);
    const { failure, reply = '' } = outcome;
    if (this.stopped.signal.aborted) return outcome;
    // A digit that began a PIN is part of it.
    const trigger = pin === undefined ? `key ${cause.key}` : 'a PIN';
    if (failure)
      this.host.log.warn({ display: cause.display }, `The action for ${trigger} failed: ${failure}.`);
    // Every reader sees a notification, and a server may quote the PIN in its reply.
    const said = (pin === undefined ? reply : reply.replaceAll(pin, '*'.repeat(pin.length))).trim();
    const text =
      Array.from(said.slice(0, 2 * LONGEST_REPLY))
        .slice(0, LONGEST_REPLY)
        .join('') ||
      (failure && `Failed: ${failure}`);
    if (text) await this.notify(text);
    return outcome;
  }

  /** With too many waiting notifications, this one is left out. */
  private notify(text: string): Promise<void> {
    const { outlets, display } = this.host;
    return outlets.perform('notify', display.id, { id: 'action', text }).catch(() => undefined);
  }
}
