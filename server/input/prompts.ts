import { randomUUID } from 'node:crypto';
import type { KeypadConfig } from '../../config/config.js';
import type { Clock } from '../../drivers/clock.js';
import { Alarm } from '../util/alarm.js';
import type { EventOf } from '../api/event-schemas.js';
import { LIMITS } from '../api/limits.js';
import { limitReached } from '../api/problem.js';
import { inputFor, type Ending } from '../screens/prompts/dialog.js';
import { DEFAULT_TIMEOUT_MS, type Question } from '../screens/prompts/schema.js';
import { DEFAULT_DURATION_MS, DEFAULT_PRIORITY, type ScreenSpec } from '../screens/stack.js';
import type { Key, KeySink } from './key-names.js';
import type { PinGuard } from './pin-guard.js';
import { PromptEntry } from './prompt-entry.js';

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
  entry: PromptEntry;
  resolve(): void;
}

export interface PromptHost {
  size: { cols: number; rows: number };
  /** Undefined takes the prompt off the glass. Gives the revision that shows the change. */
  show(screen: ScreenSpec | undefined): number;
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
  private readonly idle: Alarm;
  /** The first prompt began while the board was out of reach, so no key can be meant for it yet. */
  private unseen = false;

  constructor(
    private readonly keypad: KeypadConfig,
    private readonly guard: PinGuard,
    private readonly clock: Clock,
    private readonly host: PromptHost,
  ) {
    this.timeout = new Alarm(clock, () => {
      this.end(this.queue[0], { outcome: 'timeout' });
    });
    this.idle = new Alarm(clock, () => {
      this.queue[0]?.entry.expire();
      this.draw();
    });
  }

  ask(question: Question, owner: string): Prompt {
    if (this.queue.length >= LIMITS.prompts) {
      throw limitReached(LIMITS.prompts, 'open prompts', 'Wait for one to end, or cancel one.');
    }
    let resolve = (): void => undefined;
    const ended = new Promise<void>((done) => (resolve = done));
    const prompt: Prompt = { id: randomUUID(), owner, question, state: 'queued', ended };
    if (this.queue.push({ prompt, entry: new PromptEntry(question), resolve }) === 1) this.activate();
    return prompt;
  }

  find(id: string): Prompt | undefined {
    return [...this.queue.map((open) => open.prompt), ...this.finished].find((prompt) => prompt.id === id);
  }

  cancel(prompt: Prompt): void {
    const open = this.queue.find((candidate) => candidate.prompt === prompt);
    this.end(open, { outcome: 'cancelled' });
  }

  /** Without `owners`, every prompt. */
  cancelAll(owners?: ReadonlySet<string>): void {
    const doomed = this.queue.filter(({ prompt }) => owners?.has(prompt.owner) ?? true);
    for (const open of doomed.reverse()) this.end(open, { outcome: 'cancelled' });
  }

  /** Keeps the results of the prompts that a reload has replaced with these. */
  takeOver(previous: Prompts): void {
    this.finished.push(...previous.finished);
  }

  /** A press may have gone missing, so the open prompt starts over. */
  keysLost(): void {
    const open = this.queue[0];
    if (!open) return;
    open.entry.spoil(this.clock.now());
    this.draw();
  }

  painted(): void {
    this.unseen = false;
  }

  /** Where a key that is pressed now goes, if a prompt has a claim on it. */
  claim(): KeySink | undefined {
    const open = this.queue[0];
    // A PIN prompt keeps its keys even while it is covered, or the rest of the PIN would be public.
    const isPin = open?.prompt.question.type === 'pin';
    if (this.guard.notePress() || (isPin && this.unseen)) {
      this.keysLost();
      return () => undefined;
    }
    if (!open || this.unseen || !(isPin || this.host.isVisible())) return undefined;
    return (key) => {
      if (open === this.queue[0]) this.press(open, key);
    };
  }

  private press(open: Open, { key, action }: Key): void {
    const input = inputFor(key, this.keypad);
    const counts = action === 'press' || (action === 'repeat' && (input === 'up' || input === 'down'));
    if (input === undefined || !counts) return;
    const ending = open.entry.press(input, this.clock.now());
    if (ending) this.end(open, ending);
    else this.draw();
  }

  private end(open: Open | undefined, ending: Ending): void {
    if (!open) return;
    const { prompt, entry } = open;
    const index = this.queue.indexOf(open);
    this.queue.splice(index, 1);
    prompt.ending = ending;
    if (this.finished.push(prompt) > LIMITS.endedPrompts) this.finished.shift();
    if (index === 0 && prompt.question.type === 'pin') {
      const successor = entry.isUntouched && this.host.isLive() ? prompt.owner : undefined;
      if (ending.outcome === 'answered') this.guard.promptAnswered();
      else this.guard.promptAbandoned(this.host.show(undefined), successor);
    }
    this.enter(prompt, 'ended');
    open.resolve();
    if (index === 0) this.activate();
  }

  private activate(): void {
    const prompt = this.queue[0]?.prompt;
    this.timeout.set(
      prompt ? this.clock.now() + (prompt.question.timeoutMs ?? DEFAULT_TIMEOUT_MS) : Infinity,
    );
    if (prompt) {
      this.unseen = !this.host.isLive();
      if (prompt.question.type === 'pin') this.guard.promptOpened(prompt.owner);
      this.enter(prompt, 'active');
    }
    this.draw();
  }

  private enter(prompt: Prompt, state: Prompt['state']): void {
    const { type } = prompt.question;
    prompt.state = state;
    const id = type === 'pin' ? undefined : prompt.id;
    this.host.announce({ id, prompt: type, state, outcome: prompt.ending?.outcome });
  }

  private draw(): void {
    const open = this.queue[0];
    this.idle.set(open?.entry.expiresAtMs ?? Infinity);
    this.host.show(
      open && {
        name: PROMPT_SCREEN,
        kind: 'prompt',
        priority: open.prompt.question.priority ?? DEFAULT_PRIORITY.prompt,
        durationMs: DEFAULT_DURATION_MS,
        ...open.entry.draw(this.host.size),
        transient: true,
      },
    );
  }
}
