import type { DeviceCommand } from '../../drivers/commands.js';
import type { Connection } from '../../drivers/device.js';
import type { Fault, KeypadInfo } from '../api/display-schemas.js';
import type { DisplayContext } from '../display/context.js';
import type { Display } from '../display/display.js';
import type { SavedPin } from '../store/saved.js';
import { KeyEvents } from './key-events.js';
import type { KeyHandler } from './key-handler.js';
import { PinGuard } from './pin-guard.js';
import { keepingPinPrivate } from './private-commands.js';
import { Prompts } from './prompts.js';
import {
  describeKeypad,
  fitted,
  startKeypad,
  type ConnectedKeypad,
  type RunningKeypad,
} from './running-keypad.js';

export type { ConnectedKeypad };

type Actions = KeyHandler & { stop(): void };
type MakeActions = (keypad: { prompts: Prompts; guard: PinGuard }, next: KeyHandler) => Actions;

/** Wires up the keypads of one display: reader, names, PIN guard, prompts, actions, events. */
export class Input {
  readonly prompts: Prompts;
  readonly keypads: readonly RunningKeypad[];
  private readonly guard: PinGuard;
  private readonly keyEvents: KeyEvents;
  private readonly actions: Actions | undefined;
  private readonly unwatch: () => void;

  constructor(
    private readonly display: Display,
    keypads: readonly ConnectedKeypad[],
    saved: SavedPin,
    private readonly context: DisplayContext,
    makeActions?: MakeActions,
  ) {
    this.keyEvents = new KeyEvents(display.id, context.events);
    this.guard = new PinGuard(saved, context.clock, context.changed.bind(context));
    this.prompts = new Prompts(display, this.guard, context, () => this.keypads.map(fitted));
    this.actions = makeActions?.({ prompts: this.prompts, guard: this.guard }, this.keyEvents);
    this.prompts.next = this.actions ?? this.keyEvents;
    const guarded = this.guard.before(this.prompts);
    this.keypads = keypads.map((keypad) => startKeypad(keypad, display, context, guarded));
    this.unwatch = display.watch({
      painted: (revision) => {
        this.guard.painted(revision);
        this.prompts.painted();
      },
    });
  }

  /** How many presses have been published. */
  get presses(): number {
    return this.keyEvents.presses;
  }

  get connections(): Connection<unknown, unknown>[] {
    return this.keypads.flatMap(({ connection, interrupt }) => [connection ?? [], interrupt ?? []].flat());
  }

  get warnings(): string[] {
    return this.keypads.flatMap(({ line }) => line?.warnings.messages ?? []);
  }

  /** Why no key can be read at all. */
  get fault(): Fault | undefined {
    const faults = this.keypads.map(({ runner }) => (runner?.health ?? this.display.panel).fault);
    return faults.includes(undefined) ? undefined : faults[0];
  }

  describe(): KeypadInfo[] {
    return this.keypads.map((keypad) => describeKeypad(keypad, this.display));
  }

  /** The same command, but it gives away no PIN and spoils no entry unnoticed. */
  guarded(command: DeviceCommand): DeviceCommand {
    return keepingPinPrivate(command, this.guard, this.prompts.lost.bind(this.prompts));
  }

  snapshot(): SavedPin {
    return this.guard.snapshot();
  }

  /** The first half of stopping, which comes before the display's farewell. */
  endPrompts(): void {
    for (const { names } of this.keypads) names.releaseAll();
    this.actions?.stop();
    this.prompts.close();
    this.guard.stop();
  }

  async stop(): Promise<void> {
    this.unwatch();
    await Promise.all(this.keypads.map(async ({ runner }) => runner?.stop()));
    for (const { names } of this.keypads) names.releaseAll();
  }
}
