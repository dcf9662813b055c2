import type { GpioLink } from '../../drivers/bus/gpio/link.js';
import type { DeviceCommand } from '../../drivers/commands.js';
import type { Connection } from '../../drivers/device.js';
import type { Keypad } from '../../drivers/keypad.js';
import type { Fault, KeypadInfo } from '../api/display-schemas.js';
import type { KeypadConfig } from '../display/config.js';
import type { DisplayContext } from '../display/context.js';
import type { Display } from '../display/display.js';
import { logHealth } from '../display/reporter.js';
import type { Health } from '../panel/health.js';
import type { SavedPin } from '../store/saved.js';
import { InterruptLine } from './interrupt-line.js';
import { KeyEvents } from './key-events.js';
import type { KeyHandler } from './key-handler.js';
import { KeyNames } from './key-names.js';
import { KeyReader } from './key-reader.js';
import { KeypadRunner, type KeypadConnection } from './keypad-runner.js';
import { PinGuard } from './pin-guard.js';
import { keepingPinPrivate } from './private-commands.js';
import { Prompts } from './prompts.js';
import { VirtualKeypad } from './virtual-keypad.js';

export interface ConnectedKeypad {
  config: KeypadConfig;
  /** Undefined for the board's own keypad. */
  connection: KeypadConnection | undefined;
  /** To the GPIO chip that has its `interruptPin`. */
  interrupt?: Connection<GpioLink, unknown> | undefined;
}

interface RunningKeypad extends ConnectedKeypad {
  names: KeyNames;
  runner: KeypadRunner | undefined;
  line: InterruptLine | undefined;
  /** Only on a virtual bus. */
  virtual: VirtualKeypad | undefined;
}

/** Its config, without the keys that the device has turned out not to have. */
function fitted({ config, connection }: ConnectedKeypad): KeypadConfig {
  const codes = connection?.driver.codes;
  if (!codes) return config;
  const named = Object.entries(config.map).filter(([code]) => codes.has(Number(code)));
  return { ...config, map: Object.fromEntries(named) };
}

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
    this.keypads = keypads.map((keypad) => this.start(keypad, guarded));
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
    return this.keypads.map(({ config, connection, runner, virtual, line }) => ({
      ...this.stateOf(config, connection ?? this.display.connection, runner?.health ?? this.display.panel),
      keys: [...new Set(Object.values(fitted({ config, connection }).map))],
      virtual: virtual !== undefined,
      interrupt: line && { pin: line.pin.number, inUse: line.inUse },
    }));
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

  private stateOf(
    { device }: KeypadConfig,
    { busId, link }: Connection<unknown, unknown>,
    { status, fault }: Pick<Health, 'status' | 'fault'>,
  ): Omit<KeypadInfo, 'keys' | 'virtual'> {
    const driver = (device?.model ?? this.display.config.board).name;
    return { driver, bus: busId, address: link.address, status, error: fault };
  }

  private start({ config, connection, interrupt }: ConnectedKeypad, next: KeyHandler): RunningKeypad {
    const { display, context } = this;
    const { clock } = context;
    const { link, emulator } = connection ?? display.connection;
    const virtual = emulator && new VirtualKeypad(emulator, config, clock);
    const names = new KeyNames(config, clock, {
      press(press) {
        const followUp = next.press(press);
        virtual?.noticePress();
        display.wake();
        return followUp;
      },
      lost: next.lost.bind(next),
    });
    const keypad = connection?.driver ?? display.connection.driver.keypad ?? {};
    const line = this.lineOf({ config, connection, interrupt }, keypad);
    const reader = new KeyReader(keypad, link, config, clock, names, line);
    if (!connection) display.panel.attachKeypad(reader);
    const runner =
      connection &&
      new KeypadRunner(connection, reader, clock, (health) => {
        const state = this.stateOf(config, connection, health);
        logHealth(context, display.id, `The ${state.driver} keypad of display ${display.id}`, health);
        context.events.publish({ type: 'keypad', display: display.id, ...state });
      });
    return { config, connection, interrupt, names, runner, line, virtual };
  }

  private lineOf({ config, interrupt }: ConnectedKeypad, keypad: Keypad): InterruptLine | undefined {
    if (!interrupt || config.interruptPin === undefined) return undefined;
    const { id } = this.display;
    const line = new InterruptLine(config.interruptPin, interrupt.driver, keypad, this.context.clock);
    line.warnings.onRaised = (message): void => {
      this.context.log.warn({ display: id }, `Display ${id}: ${message}`);
    };
    return line;
  }
}
