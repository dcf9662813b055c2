import type { Tally } from '../../bus/retry.js';
import type { SerialLink } from '../../bus/serial/link.js';
import { CommandError } from '../../commands.js';
import type { PaintCosts } from '../../driver.js';
import { Firmware } from '../../families/bv4618/firmware.js';
import type { Bv4618Interface, KeyReply } from '../../families/bv4618/interface.js';
import { Protocol, RESERVED_CODES, type SerialRequest } from '../../families/bv4618/protocol.js';
import { Warnings } from '../../warnings.js';
import { examine, readVersion } from './identity.js';
import { Line, type SerialDelay } from './line.js';
import { ID_QUERY, KEY_COUNT, type Query } from './queries.js';
import { SerialKeys } from './serial-keys.js';
import { StoredSettings } from './stored-settings.js';

export class SerialInterface implements Bv4618Interface {
  readonly protocol: Protocol;
  /** In bytes: a move is six or seven. */
  readonly costs: PaintCosts = { move: 6.5, cell: 1 };
  readonly readable: boolean;
  readonly tally: Tally;
  /** Looking for a silent board takes most of the two seconds in which a pulled cable must be reported. */
  readonly checkMs = 400;
  readonly warnings = new Warnings();
  readonly firmware = new Firmware(this.warnings);
  readonly stored: StoredSettings;
  private readonly line: Line;
  private readonly keys: SerialKeys;
  private queriesAtCheck = 0;

  constructor(
    link: SerialLink,
    options: { baudRate: number; txWired: boolean },
    private readonly delays: Readonly<Record<SerialDelay, number>>,
  ) {
    this.protocol = new Protocol(delays);
    this.readable = options.txWired;
    this.line = new Line(link, options, delays);
    this.keys = new SerialKeys(this.line, this.warnings);
    this.stored = new StoredSettings(this.line, this.protocol, delays.resetMs);
    this.tally = link.tally;
  }

  get disturbed(): boolean {
    return this.line.disturbed;
  }

  async connect(): Promise<void> {
    const silence = await this.line.find();
    if (silence) {
      this.warnings.raise(
        'replies',
        `${silence.message} Text is sent anyway, but keys are not read. ${silence.cure}`,
      );
    }
    await (this.line.hasAnswered ? examine(this.line, this.firmware, this.warnings) : this.line.flush());
    this.keys.tryAgain();
    this.line.disturbed = false;
  }

  async *regain(): AsyncGenerator<number, void> {
    const { line, delays } = this;
    if (line.hasAnswered) await this.send([line.setAck]);
    else {
      // The board may be waiting for auto-baud. If it is not, only its cursor moves.
      await line.write('\r', delays.wakeMs);
      yield delays.autoBaudMs;
    }
    await this.line.flush();
    if (this.readable && !line.hasAnswered && (await line.probe())) {
      await examine(this.line, this.firmware, this.warnings);
      // Nobody is waiting for these any more.
      await this.keys.drop();
    }
    line.disturbed = false;
    yield 0;
  }

  async check(): Promise<boolean> {
    const { line } = this;
    // Key polls usually do the asking. Without replies, a write at least shows an adapter that was unplugged.
    if (this.readable && !line.disturbed && line.queries - this.queriesAtCheck < 2) {
      await (line.hasAnswered ? line.ask(ID_QUERY) : this.line.flush());
    }
    this.queriesAtCheck = line.queries;
    return !line.disturbed;
  }

  send(requests: readonly SerialRequest[]): Promise<void> {
    return this.line.send(requests);
  }

  /** From firmware 1.4, ESC [ n e carries the codes that the parser would intercept. */
  async sendData(codes: readonly number[]): Promise<void> {
    const { protocol } = this;
    if (codes.some((code) => RESERVED_CODES.includes(code)))
      this.firmware.require('take control codes as data');
    await this.send(
      codes.flatMap<SerialRequest>((code) =>
        RESERVED_CODES.includes(code) ? protocol.sequence(`[${code}e`) : protocol.texts([code]),
      ),
    );
  }

  async identify(): Promise<{ id: number; firmware: string }> {
    return { id: Number(await this.ask(ID_QUERY)), firmware: (await readVersion(this.line)) ?? 'unknown' };
  }

  async keyCount(): Promise<number> {
    return Number(await this.ask(KEY_COUNT));
  }

  canReadKeys(): Promise<boolean> {
    return Promise.resolve(this.line.hasAnswered && this.keys.answered);
  }

  waitingKeys(): Promise<number | undefined> {
    return this.keys.waiting();
  }

  nextKey(): Promise<KeyReply> {
    return this.keys.next();
  }

  /** The datasheet gives ESC [ c both for this and for Reset, so the keys are read and dropped instead. */
  async clearKeys(): Promise<void> {
    this.requireTx();
    await this.keys.drop();
  }

  storeAddress(address: number): Promise<string> {
    return this.stored.storeAddress(address);
  }

  async reset(factory: boolean): Promise<Record<string, number>> {
    await this.stored.reset(factory);
    await this.connect();
    return { baudRate: this.line.baudRate };
  }

  async setAck(code: number): Promise<void> {
    this.line.ack = code;
    await this.send([this.line.setAck]);
  }

  async sendAck(): Promise<boolean> {
    this.requireTx();
    return this.line.acknowledges('\x1ba');
  }

  private ask(query: Query): Promise<string> {
    this.requireTx();
    return this.line.ask(query);
  }

  private requireTx(): void {
    if (this.line.hasAnswered) return;
    throw new CommandError(
      'not-supported',
      "This command needs the board's reply. Connect its TX pin and set txWired: true.",
    );
  }
}
