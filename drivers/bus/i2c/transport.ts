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
  /**
   * Sends the address and no data. Where it `mayBeEeprom` it reads a byte instead, unless only a display's board
   * can be there. `claimed`: a kernel driver holds the address.
   */
  probe(address: number, isBoard?: boolean): Promise<Presence>;
  close(): Promise<void>;
}

export type Presence = 'present' | 'absent' | 'claimed';

/** A write without data can corrupt some EEPROMs, and a read can lock some displays. None of those is sold here. */
export function mayBeEeprom(address: number): boolean {
  return address >= 0x50 && address <= 0x5f;
}
