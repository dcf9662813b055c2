import type { Logger } from 'pino';
import type { BusName, BusTypes } from '../../drivers/bus/kinds.js';
import { taps } from '../../drivers/bus/trace/taps.js';
import type { Tap, Transfer } from '../../drivers/bus/trace/transfer.js';
import { hex } from '../../drivers/bytes.js';
import type { Clock } from '../../drivers/clock.js';
import type { Events } from '../api/events.js';
import type { Display } from '../display/display.js';
import type { Action } from '../display/source-config.js';
import type { Input } from '../input/input.js';
import { Alarm } from '../util/alarm.js';
import { MARGIN_MS, TraceGate, type Typing } from './trace-gate.js';

const LOOK_MS = 250;

interface Host {
  clock: Clock;
  log: Logger;
  events: Events;
  displays: ReadonlyMap<string, Display>;
  inputs: ReadonlyMap<string, Input>;
}

interface Keyed {
  display: Display;
  input: Input;
}

function asksForPin(action: Action): boolean {
  if (action.kind === 'menu') return action.items.some(([, item]) => asksForPin(item));
  return action.kind === 'ask' && (action.question.type === 'pin' || asksForPin(action.then));
}

/**
 * Where a key can ask for a PIN, any key may be one of its digits, even one that waited in the board while nobody
 * read it and is then dropped unseen. So the keys of such a display are never traced.
 */
function mayShowAnyPin({ display, input }: Keyed, bus: string, { address, isOutput }: Transfer): boolean {
  if (![...display.config.onKey.values()].some(asksForPin)) return false;
  return input.keypads.some(({ connection, interrupt }) => {
    if ((connection ?? display.connection).busId !== bus && interrupt?.busId !== bus) return false;
    return !isOutput || (address !== undefined && address === connection?.link.address);
  });
}

function typingOf({ display, input }: Keyed, bus: string): Typing {
  const { pinOpen = false, pinInKeyBuffer = false } = input.snapshot();
  // Keys that waited in a board during an outage or a restart are read and dropped, so the guard never sees them.
  const isAway = !display.panel.isLive && input.keypads.some(({ connection }) => !connection);
  const isRestarting = input.keypads.some(
    ({ connection, runner }) => connection?.busId === bus && runner?.health.status !== 'online',
  );
  return {
    mayBePin: pinOpen || input.prompts.asksForPin || (isAway && pinInKeyBuffer),
    isUnfinished: isAway || isRestarting || input.keypads.some(({ names }) => names.isKeyDown),
  };
}

/** Logs every transfer, but for those that could give away a PIN. It is loaded only at the log level `trace`. */
export class Trace {
  private readonly gates = new Map<string, TraceGate<object>>();
  /** The buses whose keys are never traced, once that has been said. */
  private readonly noted = new Set<string>();
  private readonly alarm: Alarm;
  private isLooking = false;

  constructor(private readonly host: Host) {
    this.alarm = new Alarm(host.clock, () => {
      this.isLooking = false;
      this.look();
    });
    host.events.subscribe(({ type }) => {
      if (type === 'prompt') this.look();
    });
  }

  /** A bus gets its id only once it is open. */
  tap<Name extends BusName>(kind: Name, busId: () => string): Tap<BusTypes[Name]['transport']> {
    return (transport) =>
      taps[kind](transport, (transfer) => {
        this.record(busId(), transfer);
      });
  }

  /** Call when the displays have stopped, and no prompt can open any more. */
  flush(): void {
    this.alarm.set(Infinity);
    for (const gate of this.gates.values()) gate.release(Infinity);
  }

  private record(bus: string, transfer: Transfer): void {
    const { clock, log } = this.host;
    const { direction, address, pins, bytes, detail, error } = transfer;
    const place = { bus, address: address === undefined ? undefined : hex(address), pins };
    const line = { ms: Math.round(clock.now() * 10) / 10, ...place, direction, bytes, detail, error };
    const keyed = this.keyedOn(bus);
    // A display that a reload has just removed can leave a gate shut, and a last transfer behind it.
    if (keyed.length === 0 && (this.gates.get(bus)?.isIdle ?? true)) {
      log.trace(line, 'Transfer');
      return;
    }
    const gate = this.gateOf(bus);
    if (!gate.isShut && !keyed.some((one) => mayShowAnyPin(one, bus, transfer))) gate.add(line);
    // A failure carries no key, and without it the trace of a dead board could stay empty.
    else if (error !== undefined) log.trace({ ms: line.ms, bus, address: line.address, error }, 'Transfer');
    else if (!gate.isShut && !this.noted.has(bus)) {
      this.noted.add(bus);
      log.trace({ bus }, 'Reads and keypad transfers are left out, because onKey asks for a PIN.');
    }
    this.keepLooking();
  }

  /** The displays with keys that use this bus. With an encoder, the display itself shows each digit. */
  private keyedOn(bus: string): Keyed[] {
    return [...this.host.displays.values()].flatMap((display) => {
      const input = this.host.inputs.get(display.id);
      if (!input?.keypads.length) return [];
      const isOnBus = [display.connection, ...input.connections].some(({ busId }) => busId === bus);
      return isOnBus ? { display, input } : [];
    });
  }

  /** Its gate, as things stand now. */
  private gateOf(bus: string): TraceGate<object> {
    const { clock, log } = this.host;
    const gate =
      this.gates.get(bus) ??
      new TraceGate<object>(clock, {
        line(line) {
          log.trace(line, 'Transfer');
        },
        shut() {
          log.trace({ bus }, `A PIN may be typed. Transfers are left out from ${MARGIN_MS} ms before it.`);
        },
      });
    this.gates.set(bus, gate);
    const typing = this.keyedOn(bus).map((one) => typingOf(one, bus));
    gate.look({
      mayBePin: typing.some(({ mayBePin }) => mayBePin),
      isUnfinished: typing.some(({ isUnfinished }) => isUnfinished),
    });
    return gate;
  }

  private look(): void {
    for (const bus of this.gates.keys()) this.gateOf(bus);
    this.keepLooking();
  }

  private keepLooking(): void {
    if (this.isLooking || [...this.gates.values()].every(({ isIdle }) => isIdle)) return;
    this.isLooking = true;
    this.alarm.set(this.host.clock.now() + LOOK_MS);
  }
}
