import type { Clock } from '../clock.js';
import type { Tally } from './retry.js';
import type { Scheduler } from './scheduler.js';
import type { Tap } from './trace/transfer.js';

/** The value of `bus` for an emulated device. */
export const VIRTUAL = 'virtual';

/** A channel of a TCA9548A. */
export interface MuxChannel {
  address: number;
  channel: number;
}

/** Where a device is connected. Each kind of bus uses the fields that it needs. */
export interface Wiring {
  /** A device path, or `virtual`. */
  bus: string;
  /** Undefined: ask the kernel, else 100 kHz. */
  busHz?: number | undefined;
  address?: number | undefined;
  /** Where a power cycle may move the device. */
  fallback?: number | undefined;
  mux?: MuxChannel | undefined;
  /** Other devices on the bus keep their transfers short, so that its key polls need not wait. */
  hasKeypad?: boolean;
}

/** One device's end of a bus, as the daemon sees it. Its driver knows the kind, and the rest of its methods. */
export interface Link extends Readonly<Pick<Wiring, 'address' | 'fallback' | 'mux'>> {
  readonly tally: Tally;
  /** Set by the reader of the device's keys, whose poll waits for any transfer that is under way. */
  isPollDue?: (() => boolean) | undefined;
  /** Looks for a device that may have changed its address. */
  locate(): Promise<void>;
  /** The transfers of `work` go ahead of other displays' painting. */
  urgently(work: () => Promise<void>): Promise<void>;
  /** Resolves when the device has had its last delay. */
  settled(): Promise<void>;
  close(): Promise<void>;
}

/** An open bus. Opening touches no device: a bus that is missing shows at its first transfer. */
export interface Bus<L extends Link = Link> {
  readonly device: string;
  readonly clockHz?: number;
  readonly scheduler: Scheduler;
  attach(wiring: Wiring): L;
  /** Call after its last link has closed. */
  close(): Promise<void>;
}

/** One kind of bus, such as I2C. */
export interface BusKind<L extends Link, Transport, Emulator> {
  /** Without `transport`, the system's device is used. */
  open(wiring: Wiring, clock: Clock, transport?: Transport, tap?: Tap<Transport>): Bus<L> | Promise<Bus<L>>;
  /** A bus with only this emulator on it. `fast` asks for one that suits the `fast` timing. */
  openVirtual(
    wiring: Wiring,
    clock: Clock,
    emulator: Emulator,
    fast: boolean,
    tap?: Tap<Transport>,
  ): Bus<L> | Promise<Bus<L>>;
}
