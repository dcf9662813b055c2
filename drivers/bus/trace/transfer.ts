/** One thing that happened on a bus, for the trace log. */
export interface Transfer {
  direction: 'write' | 'read' | 'probe' | 'open' | 'edge' | 'event';
  /** I2C only. */
  address?: number;
  /** GPIO only. Bit n of each set of levels stands for `pins[n]`. */
  pins?: readonly number[];
  /** In hex. On GPIO, each is a set of levels. */
  bytes?: string;
  /** What is not bytes: a probe's result, a baud rate, edges or input events. */
  detail?: string;
  error?: string;
  /** It only sends to a device. Any other transfer may show which key is down. */
  isOutput?: boolean;
}

export type Tracer = (transfer: Transfer) => void;

/** Wraps a bus's transport, so that its transfers are traced. */
export type Tap<Transport> = (transport: Transport) => Transport;
