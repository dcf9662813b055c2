import type { BusError } from '../../bus/error.js';
import { TRIES, unlessGlitch } from '../../bus/retry.js';
import type { SerialLink } from '../../bus/serial/link.js';
import type { Delay, SerialRequest } from '../../families/bv4618/protocol.js';
import { ID_QUERY, type Answer, type Query } from './queries.js';
import { readReply, silence } from './replies.js';

export type SerialDelay = Delay | 'autoBaudMs' | 'wakeMs' | 'replyMs' | 'resetMs';

/** Auto-baud knows no slower rate. */
export const SLOWEST_AUTO_RATE = 9600;

/** The board's buffer holds 65 bytes; with the query that follows them, fewer than 64 are in flight. */
const WINDOW_BYTES = 63 - ID_QUERY.serial.length;

/** The wire to the board: finding its baud rate, never overrunning its buffer, and reading replies. */
export class Line {
  baudRate: number;
  /** The board has answered at some time, and so paces the writes. Until then they are timed. */
  hasAnswered = false;
  /** Not the usual `*`, which auto-baud also sends. */
  ack = 6;
  /** The board has restarted or lost a command, so the glass cannot be trusted. */
  disturbed = false;
  /** The board may have restarted, which empties its key buffer, or given up a key that never came. */
  keysInDoubt = false;
  /** How many queries have been sent. */
  queries = 0;
  /** Where to look for the board, in order. */
  readonly rates: Set<number>;
  /** Sent since the board last answered. */
  private unconfirmed = { bytes: 0, busyMs: 0 };
  private lastReplyHadAck = false;
  /** The first wrong reply since the last right one. */
  private heard = '';

  constructor(
    private readonly link: SerialLink,
    private readonly options: { baudRate: number; txWired: boolean },
    private readonly delays: Readonly<Record<SerialDelay, number>>,
  ) {
    this.baudRate = options.baudRate;
    this.rates = new Set([options.baudRate, Math.max(options.baudRate, SLOWEST_AUTO_RATE)]);
  }

  get setAck(): SerialRequest {
    return { serial: `\x1b[${this.ack}k`, busyMs: this.delays.commandMs };
  }

  /**
   * Searches twice, since noise can take the carriage return. A board that has stopped answering is gone. One
   * that never has may only lack its TX wire, so the error is given back and not thrown.
   */
  async find(): Promise<BusError | undefined> {
    if ((await this.search(1)) || (await this.search(2))) return undefined;
    if (this.hasAnswered) throw this.lost();
    if (this.baudRate !== this.options.baudRate) await this.wake(this.options.baudRate);
    return this.lost();
  }

  /** Whether a board that has never answered does now. Its silence is no failure. */
  async probe(): Promise<boolean> {
    this.hasAnswered = ID_QUERY.reply.test((await this.exchange(ID_QUERY.serial)).reply);
    return this.hasAnswered;
  }

  /** A restart makes the board forget its ACK. */
  async hasRestarted(): Promise<boolean> {
    const { baudRate } = this;
    // A board that is back to auto-baud must hear the configured rate first.
    await this.wake(this.options.baudRate);
    await this.link.open((this.baudRate = baudRate));
    await this.exchange(ID_QUERY.serial);
    return !this.lastReplyHadAck;
  }

  /** Packs requests into as few writes as the buffer allows, and never splits one. */
  async send(requests: readonly SerialRequest[]): Promise<void> {
    let batch = '';
    for (const { serial, busyMs } of requests) {
      if (this.unconfirmed.bytes + serial.length > WINDOW_BYTES) {
        await (this.hasAnswered ? this.ask(ID_QUERY, batch) : this.pace(batch));
        batch = '';
      }
      batch += serial;
      this.unconfirmed.bytes += serial.length;
      // The firmware works while later bytes are still on the wire.
      const wireMs = (serial.length * 10_000) / this.baudRate;
      this.unconfirmed.busyMs = Math.max(0, this.unconfirmed.busyMs + busyMs - wireMs);
    }
    if (batch) await (this.hasAnswered ? this.write(batch) : this.pace(batch));
  }

  /** A cut-off command swallows the next one, so give it one that shows nothing. Then hear from the board. */
  async flush(): Promise<void> {
    await this.send([this.setAck]);
    if (this.hasAnswered) await this.ask(ID_QUERY);
  }

  /** Sends `before` and the query. An answer also proves that the board's buffer is empty. */
  async ask(query: Query, before = ''): Promise<string> {
    const reply = await this.askIfKnown(query, before);
    if (reply === undefined) throw this.lost();
    return reply;
  }

  /** Undefined if the board goes on giving its ID, but no answer to this. */
  async askIfKnown(query: Query, before = ''): Promise<string | undefined> {
    for (let tries = 0; tries < TRIES; tries++) {
      const { reply } = await this.askOnce(query, tries === 0 ? before : '');
      if (reply !== undefined) return reply;
      await this.recover();
    }
    return undefined;
  }

  /** For a query that changes the board. Without a reply, `recover` must come next. */
  async askOnce(query: Query, before = ''): Promise<Answer> {
    const { reply, written } = await this.exchange(before + query.serial);
    this.heard = query.reply.test(reply) ? '' : this.heard || reply;
    this.hasAnswered ||= query.reply.test(reply);
    if (query.reply.test(reply)) return { reply, written };
    this.disturbed = true;
    if (written) this.link.countMissedReply();
    return { written };
  }

  /** A board that missed one query usually hears the next. One that does not may be waiting for auto-baud. */
  async recover(): Promise<void> {
    const { reply, written } = await this.greet();
    if (reply !== undefined) return;
    if (!(await this.search(2))) throw this.lost();
    this.keysInDoubt ||= written;
  }

  /** Whether the board answers `serial` with its ACK. */
  async acknowledges(serial: string): Promise<boolean> {
    await this.ask(ID_QUERY);
    await this.write(serial);
    return (await this.link.readByte(this.delays.replyMs)) === this.ack;
  }

  /** Outside flow control. */
  write(serial: string, busyMs = 0): Promise<void> {
    return this.link.write(Buffer.from(serial, 'latin1'), busyMs);
  }

  /** The carriage return sets the rate of a board that waits for one, and only moves the cursor of others. */
  private async wake(rate: number): Promise<void> {
    this.baudRate = rate;
    await this.link.open(rate);
    await this.write('\r', this.delays.autoBaudMs);
  }

  private async search(tries: number): Promise<boolean> {
    const likely = this.baudRate;
    for (const rate of this.rates) {
      await this.wake(rate);
      if (!this.options.txWired) return true;
      for (let left = rate === likely ? tries : 1; left > 0; left--) {
        if ((await this.greet()).reply !== undefined) return true;
      }
    }
    return false;
  }

  /** A cut-off command swallows the next one, so the query comes second. */
  private greet(): Promise<Answer> {
    return this.askOnce(ID_QUERY, this.setAck.serial);
  }

  private pace(batch: string): Promise<void> {
    return this.write(batch, this.takeUnconfirmedMs());
  }

  private takeUnconfirmedMs(): number {
    const { busyMs } = this.unconfirmed;
    this.unconfirmed = { bytes: 0, busyMs: 0 };
    return busyMs;
  }

  private async exchange(serial: string): Promise<{ reply: string; written: boolean }> {
    const { link, delays } = this;
    const backlogMs = this.takeUnconfirmedMs();
    await link.settled();
    link.discardInput();
    this.queries++;
    // A write that failed may have arrived all the same, and only a reply shows that it did.
    const written = (await unlessGlitch(this.write(serial).then(() => true))) ?? false;
    await link.settled();
    const { reply, hasAck } = await readReply(link, delays.replyMs, backlogMs);
    // A board with a fixed rate still answers after a restart, but has forgotten its ACK.
    if (this.lastReplyHadAck && !hasAck && reply) this.disturbed = this.keysInDoubt = true;
    this.lastReplyHadAck = hasAck;
    return { reply, written };
  }

  private lost(): BusError {
    const { heard } = this;
    this.heard = '';
    return silence(this.link.device, this.rates, heard);
  }
}
