import { randomUUID } from 'node:crypto';
import type { Clock } from '../../drivers/clock.js';
import type { EventOf } from '../api/event-schemas.js';
import type { Events } from '../api/events.js';
import { LIMITS } from '../api/limits.js';
import { limitReached } from '../api/problem.js';
import type { KeypadConfig } from '../display/config.js';
import type { DisplayContext } from '../display/context.js';
import type { Display } from '../display/display.js';
import { offlineProblem, STOPPED } from '../panel/faults.js';
import { meaningOf, type DialogKey, type Ending } from '../screens/prompts/dialog.js';
import { DEFAULT_TIMEOUT_MS, type Question } from '../screens/prompts/schema.js';
import { DEFAULT_DURATION_MS, DEFAULT_PRIORITY } from '../screens/stack.js';
import { Alarm } from '../util/alarm.js';
import type { FollowUp, KeyHandler, Press } from './key-handler.js';
import type { PinGuard } from './pin-guard.js';
import { PromptEntry } from './prompt-entry.js';

const PROMPT_SCREEN = 'prompt:active';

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

const priorityOf = ({ question }: Prompt): number => question.priority ?? DEFAULT_PRIORITY.prompt;

/** The questions for one display, by priority and then by age. The first has the glass and the keys. */
export class Prompts implements KeyHandler {
  /** Gets the keys that no prompt takes. */
  next: KeyHandler | undefined;
  private readonly queue: Open[] = [];
  private readonly finished: Prompt[] = [];
  private readonly timeout: Alarm;
  private readonly idle: Alarm;
  private readonly clock: Clock;
  private readonly events: Events;
  /** The first prompt began while the board was out of reach, so no key can be meant for it yet. */
  private unseen = false;
  private closed = false;

  constructor(
    private readonly display: Display,
    private readonly guard: PinGuard,
    { clock, events }: DisplayContext,
    private readonly keypads: () => readonly KeypadConfig[],
  ) {
    this.clock = clock;
    this.events = events;
    this.timeout = new Alarm(clock, () => {
      this.end(this.queue[0], { outcome: 'timeout' });
    });
    this.idle = new Alarm(clock, () => {
      this.queue[0]?.entry.expire();
      this.draw();
    });
  }

  /** A new prompt would have to wait, or be refused. */
  get isBusy(): boolean {
    return this.closed || this.queue.length > 0;
  }

  /** A PIN prompt is open or waiting. */
  get asksForPin(): boolean {
    return this.queue.some(({ prompt }) => prompt.question.type === 'pin');
  }

  /** `first` is the key that called for the prompt, if it is also the first of the answer. */
  ask(question: Question, owner: string, first?: Press): Prompt {
    if (this.closed) throw offlineProblem(STOPPED);
    if (this.queue.length >= LIMITS.prompts) {
      throw limitReached(LIMITS.prompts, 'open prompts', 'Wait for one to end, or cancel one.');
    }
    let resolve = (): void => undefined;
    const ended = new Promise<void>((done) => (resolve = done));
    const prompt: Prompt = { id: randomUUID(), owner, question, state: 'queued', ended };
    const place = this.queue.findLastIndex((open) => priorityOf(open.prompt) >= priorityOf(prompt)) + 1;
    if (place === 0) this.interrupt(this.queue[0]);
    this.queue.splice(place, 0, { prompt, entry: new PromptEntry(question), resolve });
    if (place === 0) this.activate();
    if (first) this.guard.before(this).press(first);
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

  /** Cancels every prompt, and takes no more. */
  close(): void {
    this.closed = true;
    this.cancelAll();
  }

  /** Keeps the results of the prompts that a reload has replaced with these. */
  takeOver(previous: Prompts): void {
    this.finished.push(...previous.finished);
  }

  /** A press may have gone missing, so the open prompt starts over. */
  lost(): void {
    const open = this.queue[0];
    if (!open) {
      this.next?.lost();
      return;
    }
    open.entry.spoil(this.clock.now());
    this.draw();
  }

  painted(): void {
    this.unseen = false;
  }

  get isVisible(): boolean {
    return this.display.showing.screen?.spec.name === PROMPT_SCREEN;
  }

  press(press: Press): FollowUp | undefined {
    const open = this.queue[0];
    // A PIN prompt keeps its keys even while it is covered, or the rest of the PIN would be public.
    const isPin = open?.prompt.question.type === 'pin';
    if (isPin && this.unseen) {
      this.lost();
      return undefined;
    }
    if (!open || this.unseen || !(isPin || this.isVisible)) return this.next?.press(press);
    const isChar = press.literal && typeof press.meaning === 'number' && open.prompt.question.type === 'text';
    const meaning = isChar ? { char: press.key } : press.meaning;
    if (meaning === 'accept' && this.hasOneButton) return this.awaitClickOrHold(open);
    if (meaning !== undefined) this.type(open, meaning);
    if (meaning !== 'up' && meaning !== 'down') return undefined;
    return (action) => {
      if (action === 'repeat' && open === this.queue[0]) this.type(open, meaning);
    };
  }

  /** No key types a digit or moves right, as with an encoder, so the accept key must do more than accept. */
  private get hasOneButton(): boolean {
    return this.keypads().every((keypad) => {
      const meanings = Object.values(keypad.map).map((key) => meaningOf(key, keypad));
      return (
        keypad.heldKeys && !meanings.some((meaning) => meaning === 'right' || typeof meaning === 'number')
      );
    });
  }

  private awaitClickOrHold(open: Open): FollowUp {
    let isDecided = false;
    return (action) => {
      if (!isDecided && open === this.queue[0]) this.type(open, action === 'release' ? 'click' : 'hold');
      isDecided = true;
    };
  }

  private type(open: Open, key: DialogKey): void {
    const ending = open.entry.press(key, this.clock.now());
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
      const successor = entry.isUntouched && this.display.panel.isLive ? prompt.owner : undefined;
      if (ending.outcome === 'answered') this.guard.promptAnswered();
      else this.guard.promptAbandoned(this.display.showPrompt(PROMPT_SCREEN, undefined), successor);
    }
    this.enter(prompt, 'ended');
    open.resolve();
    if (index === 0) this.activate();
  }

  /** It waits again. A PIN starts over, since the rest of what is being typed is dropped. */
  private interrupt(open: Open | undefined): void {
    if (!open) return;
    if (open.prompt.question.type === 'pin') {
      open.entry = new PromptEntry(open.prompt.question);
      this.guard.promptAbandoned(this.display.showPrompt(PROMPT_SCREEN, undefined), undefined);
    }
    this.enter(open.prompt, 'queued');
  }

  private activate(): void {
    const prompt = this.queue[0]?.prompt;
    this.timeout.set(
      prompt ? this.clock.now() + (prompt.question.timeoutMs ?? DEFAULT_TIMEOUT_MS) : Infinity,
    );
    if (prompt) {
      this.unseen = !this.display.panel.isLive;
      if (prompt.question.type === 'pin') this.guard.promptOpened(prompt.owner);
      this.enter(prompt, 'active');
    }
    this.draw();
  }

  private enter(prompt: Prompt, state: Prompt['state']): void {
    const { type } = prompt.question;
    prompt.state = state;
    const id = type === 'pin' ? undefined : prompt.id;
    const outcome = prompt.ending?.outcome;
    this.events.publish({ type: 'prompt', display: this.display.id, id, prompt: type, state, outcome });
  }

  private draw(): void {
    const open = this.queue[0];
    this.idle.set(open?.entry.expiresAtMs ?? Infinity);
    this.display.showPrompt(
      PROMPT_SCREEN,
      open && {
        name: PROMPT_SCREEN,
        kind: 'prompt',
        priority: priorityOf(open.prompt),
        durationMs: DEFAULT_DURATION_MS,
        ...open.entry.draw(this.display.config.geometry),
        hasEntry: !['menu', 'confirm'].includes(open.prompt.question.type),
        transient: true,
      },
    );
  }
}
