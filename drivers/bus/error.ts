/**
 * The seam between the scheduler and a wire. Calls never overlap. A transport opens its device when it
 * needs to, rejects with `BusError`, and stays usable after a rejection.
 */
export interface I2cTransport {
  /** One transfer, ended by STOP. */
  write(address: number, bytes: Uint8Array): Promise<void>;
  read(address: number, length: number): Promise<Uint8Array>;
  /** One command byte, a repeated start, then up to 32 bytes back. */
  readAfter(address: number, command: number, length: number): Promise<Uint8Array>;
  /** Sends the address and no data. `claimed`: a kernel driver holds the address. */
  probe(address: number): Promise<Presence>;
  close(): Promise<void>;
}

export type Presence = 'present' | 'absent' | 'claimed';

export interface SerialTransport {
  /** Closes any earlier handle first. */
  open(baudRate: number, onData: (bytes: Uint8Array) => void): Promise<void>;
  /** Resolves when the port has drained. Rejects once the device has gone. */
  write(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

export type BusErrorCode =
  | 'no-answer'
  | 'bad-answer'
  | 'bus-missing'
  | 'permission-denied'
  | 'device-not-granted'
  | 'address-claimed'
  | 'port-locked'
  | 'bus-stuck'
  | 'module-missing'
  | 'bus-error';

/** A transfer has failed, or the board cannot be reached at all. */
export class BusError extends Error {
  constructor(
    readonly code: BusErrorCode,
    message: string,
    /** What the owner can do about it, in full sentences. */
    readonly cure: string,
    /** The driver has already tried for as long as noise could explain. */
    readonly lasting = false,
  ) {
    super(message);
  }
}
