import type { Tally } from '../../bus/retry.js';
import type { SerialLink } from '../../bus/serial/link.js';
import { CommandError } from '../../commands.js';
import type { PaintCosts } from '../../driver.js';
import type { Bv4618Interface, KeyReply } from '../../families/bv4618/interface.js';
import {
  KEY_BUFFER_SIZE,
  Protocol,
  RESERVED_CODES,
  type SerialRequest,
} from '../../families/bv4618/protocol.js';
import { Line, SLOWEST_AUTO_RATE, type SerialDelay } from './line.js';
import { FIRMWARE, ID_QUERY, KEY, KEY_COUNT, keyOf, type Query } from './queries.js';

/** The board's number for a rate is its position here, from 1; 0 is automatic. */
export const BAUD_RATES = [115_200, 57_600, 38_400, 19_200, 14_400, 9600, 4800, 2400] as const;
export type BaudRate = (typeof BAUD_RATES)[number];

export class SerialInterface implements Bv4618Interface {
  readonly protocol: Protocol;
  /** In bytes: a move is six or seven. */
  readonly costs: PaintCosts = { move: 6.5, cell: 1 };
  readonly readable: boolean;
  readonly tally: Tally;
  /** Looking for a silent board takes most of the two seconds in which a pulled cable must be reported. */
  readonly checkMs = 400;
  private readonly line: Line;
  private queriesAtCheck = 0;
  /** It came with the sign of a restart, so it follows the report of the loss. */
  private keptKey: KeyReply | undefined;

  constructor(
    link: SerialLink,
    options: { baudRate: number; txWired: boolean },
    private readonly delays: Readonly<Record<SerialDelay, number>>,
  ) {
    this.protocol = new Protocol(delays);
    this.readable = options.txWired;
    this.line = new Line(link, options, delays);
    this.tally = link.tally;
  }

  get disturbed(): boolean {
    return this.line.disturbed;
  }

  async connect(): Promise<void> {
    await this.line.find();
    if (!this.readable) await this.flush();
    this.line.disturbed = false;
  }

  async *regain(): AsyncGenerator<number, void> {
    const { line, delays } = this;
    if (this.readable) {
      await this.send([line.setAck]);
      await this.flush();
      line.disturbed = false;
    } else {
      // The board may be waiting for auto-baud. If it is not, scrolling is off and only its cursor moves.
      await line.write('\r', delays.wakeMs);
      yield delays.autoBaudMs;
      await this.flush();
    }
    yield 0;
  }

  async check(): Promise<boolean> {
    const { line } = this;
    // Key polls usually do the asking.
    if (this.readable && !line.disturbed && line.queries - this.queriesAtCheck < 2) await line.ask(ID_QUERY);
    this.queriesAtCheck = line.queries;
    return !line.disturbed;
  }

  send(requests: readonly SerialRequest[]): Promise<void> {
    return this.line.send(requests);
  }

  /** From firmware 1.4, ESC [ n e carries the codes that the parser would intercept. */
  sendData(codes: readonly number[]): Promise<void> {
    const { protocol } = this;
    return this.send(
      codes.map((code) =>
        RESERVED_CODES.includes(code) ? protocol.sequence(`[${code}e`) : protocol.text([code]),
      ),
    );
  }

  async identify(): Promise<{ id: number; firmware: string }> {
    const id = Number(await this.ask(ID_QUERY));
    // Related boards leave out the dot.
    return { id, firmware: (await this.ask(FIRMWARE)).replace(/^(\d)(\d+)$/, '$1.$2') };
  }

  async keyCount(): Promise<number> {
    return Number(await this.ask(KEY_COUNT));
  }

  async waitingKeys(): Promise<number | undefined> {
    const count = await this.keyCount();
    return this.line.keysInDoubt || this.keptKey !== undefined ? undefined : count;
  }

  async nextKey(): Promise<KeyReply> {
    const { line } = this;
    const key = this.keptKey ?? (line.keysInDoubt ? undefined : await this.askForKey());
    this.keptKey = line.keysInDoubt && typeof key === 'number' ? key : undefined;
    if (!line.keysInDoubt) return key ?? 'not-asked';
    line.keysInDoubt = false;
    return 'lost';
  }

  /** The datasheet gives ESC [ c both for this and for Reset, so the keys are read and dropped instead. */
  async clearKeys(): Promise<void> {
    for (let read = 0; read < KEY_BUFFER_SIZE; read++) if ((await this.ask(KEY)) === '0') return;
  }

  async storeAddress(address: number): Promise<string> {
    await this.store(this.protocol.storeAddress(address));
    return 'The board takes this address when it is next powered up on an I2C bus.';
  }

  async storeBaudRate(rate: BaudRate | 'auto'): Promise<void> {
    this.refuseToLoseBoard(rate);
    const number = rate === 'auto' ? 0 : BAUD_RATES.indexOf(rate) + 1;
    // Noted first: after a failed write the command may still have arrived.
    if (rate !== 'auto') this.line.rates.add(rate);
    await this.store(this.protocol.sequence(`[${number}b`, 'eepromMs'));
  }

  async reset(factory: boolean): Promise<Record<string, number>> {
    this.refuseToLoseBoard('auto');
    await this.flush();
    await this.line.write(this.protocol.reset(factory).serial, this.delays.resetMs);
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

  /** A cut-off command swallows the next one, so give it one that shows nothing. Then hear from the board. */
  private async flush(): Promise<void> {
    await this.send([this.line.setAck]);
    if (this.readable) await this.line.ask(ID_QUERY);
  }

  private async askForKey(): Promise<KeyReply | undefined> {
    const { reply, written } = await this.line.askOnce(KEY);
    if (reply !== undefined) return keyOf(reply);
    this.line.keysInDoubt ||= written;
    await this.line.recover();
    return undefined;
  }

  private async store(request: SerialRequest): Promise<void> {
    await this.flush();
    await this.send([request]);
  }

  private ask(query: Query): Promise<string> {
    this.requireTx();
    return this.line.ask(query);
  }

  private requireTx(): void {
    if (this.readable) return;
    throw new CommandError(
      'not-supported',
      "This command needs the board's reply. Connect its TX pin and set txWired: true.",
    );
  }

  /** Without replies, there is no searching for a board that comes back at another rate. */
  private refuseToLoseBoard(next: BaudRate | 'auto'): void {
    const { baudRate } = this.line;
    if (this.readable || (next === 'auto' ? baudRate >= SLOWEST_AUTO_RATE : next === baudRate)) return;
    throw new CommandError(
      'not-supported',
      `The board would no longer start at ${baudRate} baud, and could not be found without its replies. ` +
        'Connect its TX pin and set txWired: true.',
    );
  }
}
