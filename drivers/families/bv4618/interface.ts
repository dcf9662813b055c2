import type { Tally } from '../../bus/retry.js';
import type { PaintCosts } from '../../driver.js';
import type { Warnings } from '../../warnings.js';
import type { Firmware } from './firmware.js';
import type { Protocol, Request } from './protocol.js';

/** A scan code, or why there is none. `lost`: the board may have given up a key that did not reach us. */
export type KeyReply = number | 'empty' | 'lost' | 'not-asked';

/** What differs between the board's two interfaces. */
export interface Bv4618Interface {
  readonly protocol: Protocol;
  readonly costs: PaintCosts;
  /** The board's replies are meant to reach us. */
  readonly readable: boolean;
  readonly tally: Tally;
  readonly firmware: Firmware;
  /** These four are as in `Driver`. */
  readonly warnings: Warnings;
  readonly usesShortDelays?: boolean;
  readonly disturbed?: boolean;
  readonly checkMs?: number;
  /** From any state to a board that takes commands. Wrong replies give a warning. */
  connect(): Promise<void>;
  /** Like `connect`, but invisible on a healthy board. It yields as `Driver.restore` does. */
  regain(): AsyncGenerator<number, void>;
  /** Hears from the board, and gives false if it is `disturbed`. */
  check(): Promise<boolean>;
  send(requests: readonly Request[]): Promise<void>;
  /** Character codes at the cursor, as they are. Throws `CommandError` for those it cannot carry. */
  sendData(codes: readonly number[]): Promise<void>;
  identify(): Promise<{ id: number; firmware: string }>;
  keyCount(): Promise<number>;
  /** False while replies are missing or spoiled. */
  canReadKeys(): Promise<boolean>;
  /** The count for a poll, which rides out noise. Undefined if only `nextKey` can tell. */
  waitingKeys(): Promise<number | undefined>;
  /** Takes the oldest key from the buffer. */
  nextKey(): Promise<KeyReply>;
  clearKeys(): Promise<void>;
  /** Stores the I2C address for the next power-up, and says what the owner must do now. */
  storeAddress(address: number): Promise<string>;
  /** Resets the board, and says where it was found afterwards. */
  reset(factory: boolean): Promise<Record<string, number>>;
}
