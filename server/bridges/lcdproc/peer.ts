import type { Light } from './light.js';

export interface Output {
  send(line: string): void;
  close(): void;
}

/** What a screen or a menu item knows of the client that owns it. */
export interface Peer {
  readonly number: number;
  readonly output: Output;
  readonly light: Light;
  complain(message: string): void;
}
