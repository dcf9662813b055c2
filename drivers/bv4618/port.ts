import type { PaintCosts } from '../driver.js';
import type { Protocol, Request } from './protocol.js';

/** What differs between the board's two interfaces. */
export interface Port {
  readonly protocol: Protocol;
  readonly costs: PaintCosts;
  /** The board's replies reach us. */
  readonly readable: boolean;
  /** From any state to a board that takes commands. Rejects if what answers is no BV4618. */
  connect(): Promise<void>;
  /** The same, but invisible on a healthy board. It yields as `Driver.restore` does. */
  regain(): AsyncGenerator<number, void>;
  /** False once ordinary traffic has shown that the board restarted or lost a command. */
  check?(): Promise<boolean>;
  send(requests: readonly Request[]): Promise<void>;
  /** Character codes at the cursor, as they are. Throws `CommandError` for those it cannot carry. */
  sendData(codes: readonly number[]): Promise<void>;
  identify(): Promise<{ id: number; firmware: string }>;
  keyCount(): Promise<number>;
  /** Takes the oldest key from the buffer. Undefined if there is none, or its code is impossible. */
  nextKey(): Promise<number | undefined>;
  clearKeys(): Promise<void>;
  /** Stores the I2C address for the next power-up, and says what the owner must do now. */
  storeAddress(address: number): Promise<string>;
  /** Resets the board, and says where it was found afterwards. */
  reset(factory: boolean): Promise<Record<string, number>>;
}
