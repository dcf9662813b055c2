import type { Socket } from 'node:net';
import { constants } from 'node:os';
import { CLOCK_ORIGIN_MS } from './monotonic.js';

// The layouts are those of devices.h, on a little-endian machine.
const REQUEST_BYTES = 40;

export type ErrorName = keyof typeof constants.errno;

export interface Call {
  /** When the caller made the call, on `systemClock`. */
  atMs: number;
  /** The descriptor that is called, and the one that this connection may become. */
  target: bigint;
  self: bigint;
  /** An ioctl's number, or 0 to open the path in `data`. */
  request: number;
  /** An argument that is passed by value. */
  value: number;
  data: Buffer;
}

/** The kernel's side of one descriptor. */
export interface Descriptor {
  /** Changes `data` in place. Gives an error, a new descriptor that `socket` becomes, or nothing. */
  ioctl(call: Call, socket: Socket): ErrorName | Descriptor | undefined;
  close(): void;
}

export interface StandInDevice {
  openError?: ErrorName;
  open(socket: Socket): Descriptor;
}

export function readCalls(socket: Socket, onCall: (call: Call) => void) {
  let rest = Buffer.alloc(0);
  socket.on('data', (chunk: Buffer) => {
    rest = Buffer.concat([rest, chunk]);
    while (rest.length >= REQUEST_BYTES && rest.length >= REQUEST_BYTES + rest.readUInt32LE(36)) {
      const message = rest.subarray(0, REQUEST_BYTES + rest.readUInt32LE(36));
      rest = rest.subarray(message.length);
      onCall({
        atMs: message.readDoubleLE(0) - CLOCK_ORIGIN_MS,
        target: message.readBigUInt64LE(8),
        self: message.readBigUInt64LE(16),
        value: message.readUInt32LE(24),
        request: message.readUInt32LE(32),
        data: message.subarray(REQUEST_BYTES),
      });
    }
  });
}

export function reply(socket: Socket, error: ErrorName | undefined, data: Buffer = Buffer.alloc(0)) {
  const head = Buffer.alloc(8);
  head.writeInt32LE(error ? -constants.errno[error] : 0, 0);
  head.writeInt32LE(data.length, 4);
  socket.write(Buffer.concat([head, data]));
}
