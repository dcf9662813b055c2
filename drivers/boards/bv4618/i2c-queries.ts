import type { I2cLink } from '../../bus/i2c/link.js';
import { isGlitch, retry, TRIES, unlessGlitch } from '../../bus/retry.js';
import type { KeyReply } from '../../families/bv4618/interface.js';
import { scanCode } from '../../families/bv4618/keys.js';
import { DEVICE_ID, ESC, KEY_BUFFER_SIZE } from '../../families/bv4618/protocol.js';
import type { Pace } from '../../families/byvac/pace.js';

export const QUERY = { keyCount: 0x10, key: 0x11, id: 0x40, firmware: 0x41 };

/** What a read gives when the board has no reply waiting. */
const NO_REPLY = 0xff;
/** More than a few requests leave behind. */
const STALE_BYTES = 8;

/** For values below 128: a Pi's own I2C can set the top bit of what it reads. */
export const small = (reply: Iterable<number>): number[] => Array.from(reply, (byte) => byte & 0x7f);

export function idOf(reply: Iterable<number>): number {
  const [high = 0, low = 0] = small(reply);
  return (high << 8) | low;
}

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
    private readonly pace: Pace<'readMs'>,
  ) {}

  async ask(opcode: number, length: number): Promise<Uint8Array> {
    if (this.owed) this.kept = await this.readKey(this.owed);
    await this.request(opcode);
    return retry(() => this.link.read(length));
  }

  /** Undefined if the board takes the request and refuses the read. */
  async askIfReadable(opcode: number, length: number): Promise<Uint8Array | undefined> {
    if (this.owed) this.kept = (await unlessGlitch(this.readKey(this.owed))) ?? 'lost';
    this.owed = undefined;
    await this.request(opcode);
    return unlessGlitch(retry(() => this.link.read(length)));
  }

  async idIsRight(): Promise<boolean> {
    return idOf((await this.askIfReadable(QUERY.id, 2)) ?? []) === DEVICE_ID;
  }

  /** A reply that was never read may stay queued, and put every later one out of step. */
  async readOffStale(): Promise<void> {
    await unlessGlitch(this.link.read(STALE_BYTES));
  }

  async waitingKeys(): Promise<number | undefined> {
    const { link, pace } = this;
    const { failed } = link.tally;
    for (let tries = 0; tries < TRIES && !this.owed && this.kept === undefined; tries++) {
      try {
        const count = pace.small((await this.ask(QUERY.keyCount, 1))[0]);
        if (count <= KEY_BUFFER_SIZE) return count;
      } catch (error) {
        await this.proveInStep(error);
      }
      if (pace.isShort && link.tally.failed === failed) {
        await pace.stepDown();
        throw pace.wrongReply();
      }
    }
    return undefined;
  }

  async nextKey(): Promise<KeyReply> {
    const earlier = this.owed ? await this.readKey(this.owed) : this.kept;
    this.kept = undefined;
    // That the buffer was empty before a glitch says nothing about now.
    if (earlier !== undefined && earlier !== 'empty') return earlier;
    // A key can be read only once, and one that is read too early can turn into another.
    await this.pace.prove();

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
    if (byte === NO_REPLY && owed.written && owed.reads === 1 && this.pace.isShort) {
      // The reply is still owed, and is read once the board has had its time.
      await this.pace.stepDown();
      throw this.pace.wrongReply();
    }
    this.owed = undefined;
    // The read that failed has used the reply up, or the board has restarted.
    if (byte === NO_REPLY && owed.written) return owed.reads > 1 ? 'lost' : 'empty';
    if (byte === NO_REPLY || (byte & 0x7f) === 0) return owed.written ? 'empty' : 'not-asked';
    // No key has a high nibble of F: it is a 7 whose top bit stuck.
    return scanCode(byte >= 0xf0 ? byte & 0x7f : byte) ?? 'lost';
  }

  /** Half a request would swallow the next one. So if the ID comes back, the failure has drawn nothing. */
  private async proveInStep(error: unknown): Promise<void> {
    if (!isGlitch(error) || idOf(await this.ask(QUERY.id, 2)) !== DEVICE_ID) throw error;
  }

  private request(opcode: number): Promise<void> {
    return this.link.write([ESC, opcode], this.pace.delays.readMs);
  }
}
