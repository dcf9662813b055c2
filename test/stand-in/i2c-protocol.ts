import type { Socket } from 'node:net';
import { constants } from 'node:os';

// The order and the layouts are those of preload.c, on a little-endian machine.
const OPERATIONS = ['open', 'setAddress', 'functions', 'quick', 'write', 'read', 'readAfter'] as const;
const REQUEST_BYTES = 24;
const REPLY_BYTES = 16;

const ERRNO = { ...constants.errno, EREMOTEIO: 121 };
export type ErrorName = keyof typeof ERRNO;

export interface Request {
  operation: (typeof OPERATIONS)[number];
  /** When the caller made the call, on the monotonic clock. */
  atMs: number;
  /** A bus number, an address or a command byte. */
  argument: number;
  readLength: number;
  bytes: Uint8Array;
}

export interface Reply {
  error?: ErrorName | undefined;
  result?: number;
  bytes?: Uint8Array;
  /** The caller is held until then. */
  endMs?: number;
}

/** Serves one descriptor. Its caller waits for each reply, so requests never overlap. */
export function serve(socket: Socket, onRequest: (request: Request, reply: (reply: Reply) => void) => void) {
  const reply = ({ error, result = 0, bytes = new Uint8Array(), endMs = 0 }: Reply) => {
    const message = Buffer.allocUnsafe(REPLY_BYTES + bytes.length);
    message.writeDoubleLE(endMs, 0);
    message.writeInt32LE(error ? -ERRNO[error] : result, 8);
    message.writeInt32LE(bytes.length, 12);
    message.set(bytes, REPLY_BYTES);
    socket.write(message);
  };

  let partial: Buffer | undefined;
  // A caller that is killed in mid-transfer resets the connection.
  socket.on('error', () => socket.destroy());
  socket.on('data', (chunk: Buffer) => {
    const message = (partial = partial ? Buffer.concat([partial, chunk]) : chunk);
    if (message.length < REQUEST_BYTES || message.length < REQUEST_BYTES + message.readInt32LE(20)) return;
    partial = undefined;
    const request = {
      atMs: message.readDoubleLE(0),
      operation: OPERATIONS[message.readInt32LE(8)] as Request['operation'],
      argument: message.readInt32LE(12),
      readLength: message.readInt32LE(16),
      bytes: new Uint8Array(message.subarray(REQUEST_BYTES)),
    };
    onRequest(request, reply);
  });
}
