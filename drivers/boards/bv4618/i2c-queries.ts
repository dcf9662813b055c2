import { BusError } from '../../bus/error.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import { isGlitch, retry, TRIES } from '../../bus/retry.js';
import { hex } from '../../bytes.js';
import type { KeyReply } from '../../families/bv4618/interface.js';
import { scanCode } from '../../families/bv4618/keys.js';
import { DEVICE_ID, ESC, KEY_BUFFER_SIZE } from '../../families/bv4618/protocol.js';

export const QUERY = { keyCount: 0x10, key: 0x11, id: 0x40, firmware: 0x41 };
export const STRETCHING_CURE =
  "A Pi's own I2C mishandles this board's clock stretching; use dtoverlay=i2c-gpio.";

/** What a read gives when the board has no reply waiting. */
const NO_REPLY = 0xff;

interface Owed {
  /** The request is known to have arrived. */
  written: boolean;
  reads: number;
}

/** Requests and their replies. The board keeps a reply until it is read, so a failed read is made again. */
export class I2cQueries {
  /** A key was asked for, and the reply has not been read. It outlives a glitch. */
  private owed: Owed | undefined;
  /** An owed reply that was read to make way for another. */
  private kept: KeyReply | undefined;

  constructor(
    private readonly link: I2cLink,
    private readonly delays: { readMs: number },
  ) {}

  async readId(): Promise<number> {
    const [high = 0, low = 0] = await this.askSmall(QUERY.id, 2);
    const id = (high << 8) | low;
    if (id === DEVICE_ID) return id;
    throw new BusError(
      'bad-answer',
      `The device at ${hex(this.link.address)} gives its ID as ${id}, not ${DEVICE_ID}.`,
      `Check the driver and the address. ${STRETCHING_CURE}`,
    );
  }

  /** For values below 128: a Pi's own I2C can set the top bit of what it reads. */
  async askSmall(opcode: number, length: number): Promise<number[]> {
    if (this.owed) this.kept = await this.readKey(this.owed);
    await this.request(opcode);
    return Array.from(await retry(() => this.link.read(length)), (byte) => byte & 0x7f);
  }

  async waitingKeys(): Promise<number | undefined> {
    for (let tries = 0; tries < TRIES && !this.owed && this.kept === undefined; tries++) {
      try {
        const [count = 0] = await this.askSmall(QUERY.keyCount, 1);
        if (count <= KEY_BUFFER_SIZE) return count;
      } catch (error) {
        await this.proveInStep(error);
      }
    }
    return undefined;
  }

  async nextKey(): Promise<KeyReply> {
    const earlier = this.owed ? await this.readKey(this.owed) : this.kept;
    this.kept = undefined;
    // That the buffer was empty before a glitch says nothing about now.
    if (earlier !== undefined && earlier !== 'empty') return earlier;

    const owed: Owed = { written: false, reads: 0 };
    this.owed = owed;
    try {
      await this.request(QUERY.key);
    } catch (error) {
      // The failed request may have arrived. The only proof of that is a key in the reply.
      const key = await this.readKey(owed);
      if (typeof key !== 'number') await this.proveInStep(error);
      return key;
    }
    owed.written = true;
    return this.readKey(owed);
  }

  private async readKey(owed: Owed): Promise<KeyReply> {
    const [byte = NO_REPLY] = await retry(() => {
      owed.reads++;
      return this.link.read(1);
    });
    this.owed = undefined;
    // The read that failed has used the reply up, or the board has restarted.
    if (byte === NO_REPLY && owed.written) return owed.reads > 1 ? 'lost' : 'empty';
    if (byte === NO_REPLY || (byte & 0x7f) === 0) return owed.written ? 'empty' : 'not-asked';
    // No key has a high nibble of F: it is a 7 whose top bit stuck.
    return scanCode(byte >= 0xf0 ? byte & 0x7f : byte) ?? 'lost';
  }

  /** Half a request would swallow the next one. So if the ID comes back, the failure has drawn nothing. */
  private async proveInStep(error: unknown): Promise<void> {
    if (!isGlitch(error)) throw error;
    await this.readId().catch(() => {
      throw error;
    });
  }

  private request(opcode: number): Promise<void> {
    return this.link.write([ESC, opcode], this.delays.readMs);
  }
}
