/**
 * What carries the transfers: the kernel's driver, or emulators. Calls never overlap. A transport opens its device when it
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
