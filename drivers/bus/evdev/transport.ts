import type { BusError } from '../error.js';

/** One record of linux/input.h, without its time. */
export interface InputEvent {
  type: number;
  code: number;
  value: number;
}

export interface AbsoluteAxis {
  code: number;
  value: number;
  min: number;
  max: number;
}

/** The codes of the keys and axes that a device has. */
export interface Controls {
  keys: number[];
  relative: number[];
  absolute: AbsoluteAxis[];
}

export interface InputListener {
  events(events: InputEvent[]): void;
  /** No event follows, until the device is opened again. */
  failed(error: BusError): void;
}

/** What carries the events: the kernel's device, or an emulator. */
export interface EvdevTransport {
  /** Takes the device for this program alone, after closing any earlier handle. It rejects with `BusError`. */
  open(listener: InputListener): Promise<Controls>;
  close(): void;
}

/** What the kernel's input layer needs of a device. */
export interface EmulatedInput {
  readonly controls: Controls;
  /** Whoever has the device open sets this. */
  emit: (events: InputEvent[]) => void;
}
