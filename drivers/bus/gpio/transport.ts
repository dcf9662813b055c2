import type { BusError } from '../error.js';

export type Bias = 'up' | 'down' | 'none';

/** A change of level on an input. */
export interface Edge {
  pin: number;
  high: boolean;
  /** On the kernel's clock, so only differences mean anything. */
  atMs: number;
  /** Counts the request's edges from 1. A gap shows that the kernel's queue was full. */
  sequence: number;
}

/** How many edges the kernel keeps for one request, which is the most that it allows. */
export const EDGE_QUEUE = 1024;

export interface LineRequest {
  /** Up to 16 outputs or 31 inputs. In every set of levels, bit n stands for `pins[n]`, and 1 is high. */
  pins: readonly number[];
  /** An open-drain line pulls low or lets go, so two that touch do no harm. */
  mode: 'output' | 'open-drain' | 'input';
  /** Of outputs, at the start. Default: all low. */
  levels?: number;
  /** Default: as it is. */
  bias?: Bias;
  /** Asks for the edges of inputs. */
  listener?: { edges(edges: Edge[]): void; failed(error: BusError): void };
}

/** Lines that are this program's until it closes them. Each call is one ioctl, and throws `BusError`. */
export interface Lines {
  set(levels: number): void;
  get(): number;
  close(): void;
}

/** What carries GPIO calls: the kernel's character device, or an emulated chip. It rejects with `BusError`. */
export interface GpioTransport {
  request(request: LineRequest): Promise<Lines>;
  /** Runs the steps without a break, and then lets the event loop have a turn. */
  write(lines: Lines, steps: Uint32Array): Promise<void>;
  read(lines: Lines): Promise<number>;
  /** Runs the steps and reads `inputs` after each, without giving the event loop a turn. */
  sample(outputs: Lines, steps: readonly number[], inputs: Lines): Promise<number[]>;
}

/** One step of a write: set all the lines at once, then busy-wait for up to 65,535 microseconds. */
export const step = (levels: number, holdUs = 0): number => Math.ceil(holdUs) * 0x10000 + levels;
export const levelsOf = (packed: number): number => packed & 0xffff;
export const holdUsOf = (packed: number): number => packed >>> 16;
