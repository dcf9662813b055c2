import type { SerialLink } from '../bus/serial-link.js';
import { BusError } from '../bus/transport.js';
import { DEVICE_ID, type Delay, type SerialRequest } from '../bv4618/protocol.js';

export type SerialDelay = Delay | 'autoBaudMs' | 'wakeMs' | 'replyMs' | 'resetMs';

/** Auto-baud knows no slower rate. */
export const SLOWEST_AUTO_RATE = 9600;
/** What a reply is made of. Any other byte will do as the ACK that ends one. */
export const REPLY_CHARACTER = /[0-9A-Za-z.]/;

export interface Query {
  serial: string;
  reply: RegExp;
}

export const ID_QUERY: Query = { serial: '\x1b[?31d', reply: new RegExp(`^${DEVICE_ID}$`) };

/** The board's buffer holds 65 bytes; with the query that follows them, fewer than 64 are in flight. */
const WINDOW_BYTES = 63 - ID_QUERY.serial.length;
/** More than a full window's ACKs and a reply: beyond this it is noise. */
const LONGEST_REPLY_BYTES = 64;

/** The wire to the board: finding its baud rate, never overrunning its buffer, and reading replies. */
export class Line {
  baudRate: number;
  /** Not the usual `*`, which auto-baud also sends. */
  ack = 6;
  /** The board has restarted or lost a command, so the glass cannot be trusted. */
  disturbed = false;
  /** Where to look for the board, in order. */
  readonly rates: Set<number>;
  /** Sent since the board last answered. */
  private unconfirmed = { bytes: 0, busyMs: 0 };
  private lastReplyHadAck = false;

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

  /** The carriage return sets the rate of a board that waits for one, and only moves the cursor of others. */
  async find(): Promise<void> {
    let heard = '';
    for (const rate of this.rates) {
      this.baudRate = rate;
      await this.link.open(rate);
      await this.write('\r', this.delays.autoBaudMs);
      if (!this.options.txWired) return;
      const reply = await this.exchange(this.setAck.serial + ID_QUERY.serial);
      if (ID_QUERY.reply.test(reply)) return;
      heard ||= reply;
    }
    throw this.lost(heard);
  }

  /** Packs requests into as few writes as the buffer allows, and never splits one. */
  async send(requests: readonly SerialRequest[]): Promise<void> {
    let batch = '';
    for (const { serial, busyMs } of requests) {
      if (this.unconfirmed.bytes + serial.length > WINDOW_BYTES) {
        await (this.options.txWired ? this.ask(ID_QUERY, batch) : this.pace(batch));
        batch = '';
      }
      batch += serial;
      this.unconfirmed.bytes += serial.length;
      // The firmware works while later bytes are still on the wire.
      const wireMs = (serial.length * 10_000) / this.baudRate;
      this.unconfirmed.busyMs = Math.max(0, this.unconfirmed.busyMs + busyMs - wireMs);
    }
    if (batch) await (this.options.txWired ? this.write(batch) : this.pace(batch));
  }

  /** Sends `before` and the query. An answer also proves that the board's buffer is empty. */
  async ask(query: Query, before = ''): Promise<string> {
    const reply = await this.exchange(before + query.serial);
    if (query.reply.test(reply)) return reply;
    this.disturbed = true;
    await this.find();
    const second = await this.exchange(query.serial);
    if (query.reply.test(second)) return second;
    throw this.lost(second);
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

  private pace(batch: string): Promise<void> {
    return this.write(batch, this.takeUnconfirmedMs());
  }

  private takeUnconfirmedMs(): number {
    const { busyMs } = this.unconfirmed;
    this.unconfirmed = { bytes: 0, busyMs: 0 };
    return busyMs;
  }

  /** It is not known which commands are acknowledged, so ACKs before the reply are skipped, not counted. */
  private async exchange(serial: string): Promise<string> {
    const { link, delays } = this;
    const backlogMs = this.takeUnconfirmedMs();
    await link.settled();
    link.discardInput();
    await this.write(serial);
    await link.settled();
    let reply = '';
    let hasAck = false;
    for (let count = 0; count < LONGEST_REPLY_BYTES && !hasAck; count++) {
      const byte = await link.readByte(delays.replyMs + (reply ? 0 : backlogMs));
      if (byte === undefined) break;
      const character = String.fromCharCode(byte);
      if (REPLY_CHARACTER.test(character)) reply += character;
      else hasAck = reply !== '';
    }
    // A board with a fixed rate still answers after a restart, but has forgotten its ACK.
    if (this.lastReplyHadAck && !hasAck) this.disturbed = true;
    this.lastReplyHadAck = hasAck;
    return reply;
  }

  private lost(heard: string): BusError {
    const where = `${this.link.device} at ${[...this.rates].join(' or ')} baud`;
    const rateCure = 'A board keeps the rate that it first heard until its power is switched off and on.';
    if (heard) {
      return new BusError(
        'bad-answer',
        `The device on ${where} answers "${heard}", which no BV4618 would.`,
        `Check the device and baudRate, and that no login console uses the port. ${rateCure}`,
      );
    }
    return new BusError(
      'no-answer',
      `No BV4618 answers on ${where}.`,
      `Check its power, wiring and baudRate. ${rateCure} If its TX pin is not connected, set txWired: false.`,
    );
  }
}
