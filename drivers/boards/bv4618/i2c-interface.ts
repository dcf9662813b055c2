import { i2cWireMs } from '../../bus/i2c/bus.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import type { Tally } from '../../bus/retry.js';
import { chunks, hex } from '../../bytes.js';
import { CommandError } from '../../commands.js';
import type { PaintCosts } from '../../driver.js';
import { TEXT_CHUNK } from '../../families/bv4618/driver.js';
import type { Bv4618Interface, KeyReply } from '../../families/bv4618/interface.js';
import {
  ESC,
  KEY_BUFFER_SIZE,
  Protocol,
  RESERVED_CODES,
  type Delay,
  type Request,
} from '../../families/bv4618/protocol.js';
import { I2cQueries, QUERY, STRETCHING_CURE } from './i2c-queries.js';

export const DEFAULT_ADDRESS = 0x31;

export type I2cDelay = Delay | 'readMs' | 'resetMs';

const CLEAR_KEYS = 0x14;

export class I2cInterface implements Bv4618Interface {
  readonly protocol: Protocol;
  readonly costs: PaintCosts;
  readonly readable = true;
  readonly tally: Tally;
  private readonly queries: I2cQueries;

  constructor(
    private readonly link: I2cLink,
    private readonly delays: Readonly<Record<I2cDelay, number>>,
  ) {
    this.protocol = new Protocol(delays);
    this.tally = link.tally;
    this.queries = new I2cQueries(link, delays);
    const wireMs = (bytes: number): number => i2cWireMs(bytes, link.clockHz);
    this.costs = {
      move: wireMs(4) + delays.commandMs + wireMs(0),
      cell: wireMs(1) - wireMs(0) + delays.byteMs,
    };
  }

  async connect(): Promise<void> {
    await this.send(this.flush());
    await this.queries.readId();
  }

  async *regain(): AsyncGenerator<number, void> {
    for (const request of this.flush()) {
      await this.send([request]);
      yield request.busyMs;
    }
  }

  async send(requests: readonly Request[]): Promise<void> {
    for (const { i2c, busyMs } of requests) {
      for (const bytes of i2c) await this.link.write(bytes, busyMs);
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
    await this.send([...chunks(codes, TEXT_CHUNK)].map((chunk) => this.protocol.text(chunk)));
  }

  async identify(): Promise<{ id: number; firmware: string }> {
    const id = await this.queries.readId();
    return { id, firmware: (await this.queries.askSmall(QUERY.firmware, 2)).join('.') };
  }

  async keyCount(): Promise<number> {
    const [count = 0] = await this.queries.askSmall(QUERY.keyCount, 1);
    if (count <= KEY_BUFFER_SIZE) return count;
    throw new CommandError(
      'verify-failed',
      `The board counts ${count} keys but holds at most ${KEY_BUFFER_SIZE}. ${STRETCHING_CURE}`,
    );
  }

  waitingKeys(): Promise<number | undefined> {
    return this.queries.waitingKeys();
  }

  nextKey(): Promise<KeyReply> {
    return this.queries.nextKey();
  }

  clearKeys(): Promise<void> {
    return this.link.write([ESC, CLEAR_KEYS], this.delays.commandMs);
  }

  async storeAddress(address: number): Promise<string> {
    const { link } = this;
    await this.refuseIfTaken(address, 'Choose a free address.');
    // Half a command would swallow this one, and nothing can be verified before the power cycle.
    await this.connect();
    await this.send([this.protocol.storeAddress(address)]);
    link.relocate(link.address, address === link.address ? undefined : address);
    if (address === link.address) return `The board stays at ${hex(address)}.`;
    return (
      `The board stays at ${hex(link.address)} until you switch its power off and on. ` +
      `It is then followed to ${hex(address)}; put that address in the config.`
    );
  }

  async reset(factory: boolean): Promise<Record<string, number>> {
    const { link } = this;
    const { address, fallback } = link;
    // From firmware 1.2, a plain reset may erase the stored address too.
    await this.refuseIfTaken(DEFAULT_ADDRESS, 'A reset can put this board there; move that device first.');
    await this.connect();
    await this.send([{ ...this.protocol.reset(factory), busyMs: this.delays.resetMs }]);
    for (const candidate of [fallback, DEFAULT_ADDRESS]) {
      if (link.address !== address) break;
      link.relocate(address, candidate === address ? undefined : candidate);
      await link.locate();
    }
    await this.queries.readId();
    // Older firmware erases its EEPROM without restarting, and moves at the next power-up.
    if (!factory) link.relocate(link.address);
    return { address: link.address };
  }

  /**
   * A cut-off command waits for up to three more bytes. Two Homes use them up and draw nothing on a healthy
   * board. Their first byte is odd, so it cannot complete Set Address either, as a space would.
   */
  private flush(): Request[] {
    return [this.protocol.home(), this.protocol.home()];
  }

  private async refuseIfTaken(address: number, cure: string): Promise<void> {
    if (await this.link.isTaken(address)) {
      throw new CommandError('address-in-use', `Another device is at ${hex(address)}. ${cure}`);
    }
  }
}
