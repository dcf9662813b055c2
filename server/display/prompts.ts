import { randomInt, randomUUID } from 'node:crypto';
import type { KeypadConfig } from '../../config/config.js';
import type { Clock } from '../../drivers/clock.js';
import { Alarm } from '../alarm.js';
import type { EventOf } from '../event-schemas.js';
import { LIMITS } from '../limits.js';
import { limitReached } from '../problem.js';
import { frameTitle, inputFor, type Dialog, type Ending } from '../screens/prompts/dialog.js';
import { openDialog } from '../screens/prompts/open.js';
import { DEFAULT_TIMEOUT_MS, type Question } from '../screens/prompts/schema.js';
import { DEFAULT_DURATION_MS, DEFAULT_PRIORITY, type ScreenSpec } from '../screens/stack.js';
import type { Key, KeySink } from './keys.js';
import { PinGuard } from './pin-guard.js';

export const PROMPT_SCREEN = 'prompt:active';

export interface Prompt {
  id: string;
  /** The name of the token that asked. */
  owner: string;
  question: Question;
  state: EventOf<'prompt'>['state'];
  ending?: Ending;
  ended: Promise<void>;
}

interface Open {
  prompt: Prompt;
  dialog: Dialog;
  resolve(): void;
}

export interface PromptHost {
  size: { cols: number; rows: number };
  /** Undefined takes the prompt off the glass. */
  show(screen: ScreenSpec | undefined): void;
  isVisible(): boolean;
  /** The board is being painted and polled, so a press is read as it happens. */
  isLive(): boolean;
  announce(event: Pick<EventOf<'prompt'>, 'id' | 'prompt' | 'state' | 'outcome'>): void;
}

/** The queue of questions for one keypad. The first has the glass and the keys. */
export class Prompts {
  private readonly queue: Open[] = [];
  private readonly finished: Prompt[] = [];
  private readonly timeout: Alarm;
  private readonly guard: PinGuard;
  /** The first prompt began while the board was out of reach, so no key can be meant for it yet. */
  private unseen = false;

  constructor(
    private readonly keypad: KeypadConfig,
    private readonly clock: Clock,
    private readonly host: PromptHost,
  ) {
    this.guard = new PinGuard(clock);
    this.timeout = new Alarm(clock, () => {
      this.interrupt(this.queue[0], 'timeout');
    });
  }

  ask(question: Question, owner: string): Prompt {
    if (this.queue.length >= LIMITS.prompts) {
      throw limitReached(LIMITS.prompts, 'open prompts', 'Wait for one to end, or cancel one.');
    }
    let resolve = (): void => undefined;
    const ended = new Promise<void>((done) => (resolve = done));
    const prompt: Prompt = { id: randomUUID(), owner, question, state: 'queued', ended };
    if (this.queue.push({ prompt, dialog: openDialog(question, () => randomInt(10)), resolve }) === 1)
      this.activate();
    return prompt;
  }

  find(id: string): Prompt | undefined {
    return [...this.queue.map((open) => open.prompt), ...this.finished].find((prompt) => prompt.id === id);
  }

  cancel(prompt: Prompt): void {
    const open = this.queue.find((candidate) => candidate.prompt === prompt);
    this.interrupt(open, 'cancelled');
  }

  /** Without `owners`, every prompt. */
  cancelAll(owners?: ReadonlySet<string>): void {
    const doomed = this.queue.filter(({ prompt }) => owners?.has(prompt.owner) ?? true);
    for (const open of doomed.reverse()) this.interrupt(open, 'cancelled');
  }

  /** Keeps the results and the secrets of the prompts that a reload has replaced with these. */
  takeOver(previous: Prompts): void {
    this.finished.push(...previous.finished);
    if (previous.guard.raised) this.guard.raiseUntilPainted();
  }

  /** A key may have been lost, so what has been entered cannot be trusted. */
  startOver(): void {
    const open = this.queue[0];
    if (!open) return;
    open.dialog = openDialog(open.prompt.question, () => randomInt(10));
    this.draw(open);
  }

  painted(): void {
    this.unseen = false;
    this.guard.painted();
  }

  /** Where a key that is pressed now goes, if a prompt has a claim on it. */
  claim(): KeySink | undefined {
    if (this.guard.raised) {
      this.guard.raise();
      return () => undefined;
    }
    if (this.unseen) return undefined;
    const open = this.queue[0];
    // A screen that covers a PIN prompt must not expose the rest of the PIN.
    if (!open || !(this.host.isVisible() || open.prompt.question.type === 'pin')) return undefined;
    return (key) => {
      if (open === this.queue[0]) this.press(open, key);
    };
  }

  private press(open: Open, { key, action }: Key): void {
    const input = inputFor(key, this.keypad);
    const counts = action === 'press' || (action === 'repeat' && (input === 'up' || input === 'down'));
    if (input === undefined || !counts) return;
    const ending = open.dialog.press(input);
    if (ending) this.end(open, ending);
    else this.draw(open);
  }

  private interrupt(open: Open | undefined, outcome: 'cancelled' | 'timeout'): void {
    if (!open) return;
    const { state, question } = open.prompt;
    const wasAsking = question.type === 'pin' && state === 'active' && !this.unseen;
    if (wasAsking && !this.host.isLive()) this.guard.raiseUntilPainted();
    if (open.dialog.typingSecret) this.guard.raise();
    this.end(open, { outcome });
  }

  private end(open: Open, ending: Ending): void {
    const index = this.queue.indexOf(open);
    this.queue.splice(index, 1);
    open.prompt.ending = ending;
    if (this.finished.push(open.prompt) > LIMITS.endedPrompts) this.finished.shift();
    this.enter(open.prompt, 'ended');
    open.resolve();
    if (index === 0) this.activate();
  }

  private activate(): void {
    const open = this.queue[0];
    this.timeout.set(
      open ? this.clock.now() + (open.prompt.question.timeoutMs ?? DEFAULT_TIMEOUT_MS) : Infinity,
    );
    if (!open) {
      this.host.show(undefined);
      return;
    }
    this.unseen = !this.host.isLive();
    this.enter(open.prompt, 'active');
    this.draw(open);
  }

  private enter(prompt: Prompt, state: Prompt['state']): void {
    const { type } = prompt.question;
    prompt.state = state;
    const id = type === 'pin' ? undefined : prompt.id;
    this.host.announce({ id, prompt: type, state, outcome: prompt.ending?.outcome });
  }

  private draw({ prompt: { question }, dialog }: Open): void {
    const { head, area } = frameTitle(question.title, this.host.size.cols, this.host.size.rows);
    const secret = dialog.drawSecret?.(area);
    this.host.show({
      name: PROMPT_SCREEN,
      kind: 'prompt',
      priority: question.priority ?? DEFAULT_PRIORITY.prompt,
      durationMs: DEFAULT_DURATION_MS,
      widgets: [...head, ...dialog.draw(area)],
      secretWidgets: secret && [...head, ...secret],
      transient: true,
    });
  }
}
