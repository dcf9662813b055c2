import type { Setup } from '../../board.js';
import { i2cWireMs } from '../../bus/i2c/bus.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import type { Tally } from '../../bus/retry.js';
import { CommandError } from '../../commands.js';
import type { PaintCosts } from '../../driver.js';
import { Firmware } from '../../families/bv4618/firmware.js';
import type { Bv4618Interface, KeyReply } from '../../families/bv4618/interface.js';
import {
  ESC,
  KEY_BUFFER_SIZE,
  Protocol,
  RESERVED_CODES,
  type Delay,
  type Request,
} from '../../families/bv4618/protocol.js';
import { Handshake } from '../../families/byvac/handshake.js';
import { STRETCHING_CURE, type Pace } from '../../families/byvac/pace.js';
import { ENTRY_MODE } from '../../families/hd44780/instructions.js';
import type { Warnings } from '../../warnings.js';
import { I2cAddress } from './i2c-address.js';
import { examine } from './i2c-identity.js';
import { I2cQueries, idOf, QUERY, small } from './i2c-queries.js';

export type I2cDelay = Delay | 'readMs' | 'resetMs';

const CLEAR_KEYS = 0x14;
/** One short of the line that the firmware starts with, so that nothing wraps. */
const TRIAL_TEXT = Array<number>(15).fill(0x20);

export class I2cInterface implements Bv4618Interface {
  readonly protocol: Protocol;
  readonly readable = true;
  readonly tally: Tally;
  readonly warnings: Warnings;
  readonly firmware: Firmware;
  private readonly handshake: Handshake<I2cDelay>;
  private readonly pace: Pace<I2cDelay>;
  private readonly queries: I2cQueries;
  private readonly address: I2cAddress;

  constructor(
    private readonly link: I2cLink,
    setup: Setup<{ textBytes: number }, I2cDelay>,
  ) {
    this.tally = link.tally;
    this.handshake = new Handshake<I2cDelay>(setup, link.tally, {
      regain: () => this.write(this.flush()),
      examine: () => examine(this.queries, this.firmware),
      repliesRight: () => this.queries.idIsRight(),
    });
    ({ pace: this.pace, warnings: this.warnings } = this.handshake);
    this.firmware = new Firmware(this.warnings);
    this.protocol = new Protocol(this.pace.delays, setup.options.textBytes);
    this.queries = new I2cQueries(link, this.pace);
    this.address = new I2cAddress(link, this, () => this.handshake.start(this.tryMove), setup.delays.resetMs);
  }

  get costs(): PaintCosts {
    const { commandMs, byteMs } = this.pace.delays;
    const wireMs = (bytes: number): number => i2cWireMs(bytes, this.link.clockHz);
    return { move: wireMs(4) + commandMs + wireMs(0), cell: wireMs(1) - wireMs(0) + byteMs };
  }

  get usesShortDelays(): boolean {
    return this.pace.isShort;
  }

  /** A clear follows, so the short delays can be tried on text too. */
  connect(): Promise<void> {
    return this.handshake.start(async () => {
      await this.tryMove();
      await this.send(this.protocol.texts(TRIAL_TEXT));
    });
  }

  async *regain(): AsyncGenerator<number, void> {
    // After a failure a stale reply may be queued, so no key poll may come before the review.
    for (const request of this.handshake.inStep ? this.flush() : []) {
      await this.write([request]);
      yield request.busyMs;
    }
    await this.handshake.review(this.tryMove);
    yield 0;
  }

  check(): Promise<boolean> {
    return this.pace.check(() => this.write([this.protocol.instruction(ENTRY_MODE)]));
  }

  async send(requests: readonly Request[]): Promise<void> {
    for (const request of requests) {
      await this.write([request]);
      if (request.kind) await this.pace.sent(request.kind);
    }
  }

  async sendData(codes: readonly number[]): Promise<void> {
    const reserved = codes.find((code) => RESERVED_CODES.includes(code));
    if (reserved !== undefined) {
      throw new CommandError(
        'invalid-argument',
        `Over I2C the board may take ${reserved} for a command. Leave out ${RESERVED_CODES.join(', ')}.`,
      );
    }
    await this.send(this.protocol.texts(codes));
  }

  async identify(): Promise<{ id: number; firmware: string }> {
    const id = idOf(await this.queries.ask(QUERY.id, 2));
    return { id, firmware: small(await this.queries.ask(QUERY.firmware, 2)).join('.') };
  }

  async keyCount(): Promise<number> {
    const [count = 0] = small(await this.queries.ask(QUERY.keyCount, 1));
    if (count <= KEY_BUFFER_SIZE) return count;
    throw new CommandError(
      'verify-failed',
      `The board counts ${count} keys but holds at most ${KEY_BUFFER_SIZE}. ${STRETCHING_CURE}`,
    );
  }

  canReadKeys(): Promise<boolean> {
    return this.handshake.canReadKeys();
  }

  waitingKeys(): Promise<number | undefined> {
    return this.queries.waitingKeys();
  }

  nextKey(): Promise<KeyReply> {
    return this.queries.nextKey();
  }

  clearKeys(): Promise<void> {
    return this.link.write([ESC, CLEAR_KEYS], this.pace.delays.commandMs);
  }

  storeAddress(address: number): Promise<string> {
    return this.address.store(address);
  }

  reset(factory: boolean): Promise<Record<string, number>> {
    return this.address.reset(factory);
  }

  private readonly tryMove = (): Promise<void> => this.send([this.protocol.moveTo(0, 0)]);

  private async write(requests: readonly Request[]): Promise<void> {
    for (const { i2c, busyMs } of requests) {
      for (const bytes of i2c) await this.link.write(bytes, busyMs);
    }
  }

  /**
   * A cut-off command waits for up to three more bytes. Two Homes use them up and draw nothing on a healthy
   * board. Their first byte is odd, so it cannot complete Set Address either, as a space would.
   */
  private flush(): Request[] {
    return [this.protocol.home(), this.protocol.home()];
  }
}
