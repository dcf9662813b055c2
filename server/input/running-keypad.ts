import type { GpioLink } from '../../drivers/bus/gpio/link.js';
import type { Connection } from '../../drivers/device.js';
import type { KeypadInfo } from '../api/display-schemas.js';
import type { KeypadConfig } from '../display/config.js';
import type { DisplayContext } from '../display/context.js';
import type { Display } from '../display/display.js';
import { logHealth } from '../display/reporter.js';
import type { Health } from '../panel/health.js';
import { InterruptLine } from './interrupt-line.js';
import type { KeyHandler } from './key-handler.js';
import { KeyNames } from './key-names.js';
import { KeyReader } from './key-reader.js';
import { KeypadRunner, type KeypadConnection } from './keypad-runner.js';
import { VirtualKeypad } from './virtual-keypad.js';

export interface ConnectedKeypad {
  config: KeypadConfig;
  /** Undefined for the board's own keypad. */
  connection: KeypadConnection | undefined;
  /** To the GPIO chip that has its `interruptPin`. */
  interrupt?: Connection<GpioLink, unknown> | undefined;
}

export interface RunningKeypad extends ConnectedKeypad {
  names: KeyNames;
  runner: KeypadRunner | undefined;
  line: InterruptLine | undefined;
  /** Only on a virtual bus. */
  virtual: VirtualKeypad | undefined;
}

/** Its config, without the keys that the device has turned out not to have. */
export function fitted({ config, connection }: ConnectedKeypad): KeypadConfig {
  const codes = connection?.driver.codes;
  if (!codes) return config;
  const named = Object.entries(config.map).filter(([code]) => codes.has(Number(code)));
  return { ...config, map: Object.fromEntries(named) };
}

function stateOf(
  { config, connection }: ConnectedKeypad,
  display: Display,
  { status, fault }: Pick<Health, 'status' | 'fault'>,
): Omit<KeypadInfo, 'keys' | 'virtual'> {
  const { busId, link } = connection ?? display.connection;
  const driver = (config.device?.model ?? display.config.board).name;
  return { driver, bus: busId, address: link.address, status, error: fault };
}

export function describeKeypad(keypad: RunningKeypad, display: Display): KeypadInfo {
  const { runner, virtual, line } = keypad;
  return {
    ...stateOf(keypad, display, runner?.health ?? display.panel),
    keys: [...new Set(Object.values(fitted(keypad).map))],
    virtual: virtual !== undefined,
    interrupt: line && { pin: line.pin.number, inUse: line.inUse },
  };
}

/** Has one keypad read, and its named keys handed to `next`. */
export function startKeypad(
  connected: ConnectedKeypad,
  display: Display,
  context: DisplayContext,
  next: KeyHandler,
): RunningKeypad {
  const { config, connection, interrupt } = connected;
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
  const pin = config.interruptPin;
  const line =
    interrupt && pin !== undefined ? new InterruptLine(pin, interrupt.driver, keypad, clock) : undefined;
  if (line) {
    line.warnings.onRaised = (message): void => {
      context.log.warn({ display: display.id }, `Display ${display.id}: ${message}`);
    };
  }
  const reader = new KeyReader(keypad, link, config, clock, names, line);
  if (!connection) display.panel.attachKeypad(reader);
  const runner =
    connection &&
    new KeypadRunner(connection, reader, clock, (health) => {
      const state = stateOf(connected, display, health);
      logHealth(context, display.id, `The ${state.driver} keypad of display ${display.id}`, health);
      context.events.publish({ type: 'keypad', display: display.id, ...state });
    });
  return { ...connected, names, runner, line, virtual };
}
