import type { WebSocket } from '@fastify/websocket';
import { LIMITS } from '../../api/limits.js';

export const CLOSE_CODES = { stopping: 1001, tokenRevoked: 1008, tooSlow: 1013 };

/** Sends to one socket. A reader that falls behind costs bounded memory and delays nobody. */
export class Outbox {
  /** The newest unsent frame of each display, oldest first. */
  private readonly frames = new Map<string, Buffer>();

  constructor(private readonly socket: WebSocket) {}

  /** Held frames go first, so that `seq` always rises. */
  send(message: Buffer | string): void {
    this.flush();
    this.write(message);
  }

  /** One message in fragments, which spares a copy of all its bytes. */
  sendParts(parts: readonly Buffer[]): void {
    this.flush();
    for (const part of parts.slice(0, -1)) this.socket.send(part, { binary: false, fin: false });
    this.socket.send(parts.at(-1) ?? '', { binary: false }, this.flushIfRoom);
  }

  sendFrame(display: string, message: Buffer): void {
    this.frames.delete(display);
    this.frames.set(display, message);
    this.flushIfRoom();
  }

  /** Closing is the one way that keys are dropped, and the client can resume from the last that it got. */
  closeIfOverfull(): boolean {
    if (this.socket.bufferedAmount <= LIMITS.unsentBytes) return false;
    this.socket.close(CLOSE_CODES.tooSlow, 'Too slow. Reconnect with since and boot to resume.');
    return true;
  }

  private readonly flushIfRoom = (): void => {
    if (this.socket.bufferedAmount <= LIMITS.collapseBytes) this.flush();
  };

  private flush(): void {
    for (const [display, message] of this.frames) {
      this.frames.delete(display);
      this.write(message);
    }
  }

  private write(message: Buffer | string): void {
    if (this.socket.readyState !== this.socket.OPEN || this.closeIfOverfull()) return;
    this.socket.send(message, { binary: false }, this.flushIfRoom);
  }
}
