/** What carries the bytes: a real port, or an emulator. It rejects with `BusError`. */
export interface SerialTransport {
  /** Closes any earlier handle first. */
  open(baudRate: number, onData: (bytes: Uint8Array) => void): Promise<void>;
  /** Resolves when the port has drained. Rejects once the device has gone. */
  write(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}
