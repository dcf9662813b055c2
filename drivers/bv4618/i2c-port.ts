import { i2cWireMs } from '../bus/i2c-bus.js';
import type { I2cLink } from '../bus/i2c-link.js';
import { BusError } from '../bus/transport.js';
import { chunks, hex } from '../bytes.js';
import { CommandError } from '../commands.js';
import type { PaintCosts } from '../driver.js';
import { TEXT_CHUNK } from './driver.js';
import { scanCode } from './keys.js';
import type { Port } from './port.js';
import { DEVICE_ID, ESC, KEY_BUFFER_SIZE, Protocol, RESERVED_CODES } from './protocol.js';
import type { Delay, Request } from './protocol.js';

export const DEFAULT_ADDRESS = 0x31;

export type I2cDelay = Delay | 'readMs' | 'resetMs';

const QUERY = { keyCount: 0x10, key: 0x11, id: 0x40, firmware: 0x41 };
const CLEAR_KEYS = 0x14;
const STRETCHING_CURE = "A Pi's own I2C mishandles this board's clock stretching; use dtoverlay=i2c-gpio.";

export class I2cPort implements Port {
  readonly protocol: Protocol;
  readonly costs: PaintCosts;
  readonly readable = true;

  constructor(
    private readonly link: I2cLink,
    private readonly delays: Readonly<Record<I2cDelay, number>>,
  ) {
    this.protocol = new Protocol(delays);
    const wireMs = (bytes: number): number => i2cWireMs(bytes, link.clockHz);
    this.costs = {
      move: wireMs(4) + delays.commandMs + wireMs(0),
      cell: wireMs(1) - wireMs(0) + delays.byteMs,
      joinsRows: false,
    };
  }

  async connect(): Promise<void> {
    await this.send(this.flush());
    await this.readId();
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
    const id = await this.readId();
    return { id, firmware: (await this.askSmall(QUERY.firmware, 2)).join('.') };
  }

  async keyCount(): Promise<number> {
    const [count = 0] = await this.askSmall(QUERY.keyCount, 1);
    if (count <= KEY_BUFFER_SIZE) return count;
    throw new CommandError(
      'verify-failed',
      `The board counts ${count} keys but holds at most ${KEY_BUFFER_SIZE}. ${STRETCHING_CURE}`,
    );
  }

  async nextKey(): Promise<number | undefined> {
    const [byte = 0] = await this.ask(QUERY.key, 1);
    // No key has a high nibble of F: it is a 7 whose top bit stuck.
    return scanCode(byte >= 0xf0 ? byte & 0x7f : byte);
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
    await this.readId();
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

  private async readId(): Promise<number> {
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
  private async askSmall(opcode: number, length: number): Promise<number[]> {
    return Array.from(await this.ask(opcode, length), (byte) => byte & 0x7f);
  }

  private async ask(opcode: number, length: number): Promise<Uint8Array> {
    await this.link.write([ESC, opcode], this.delays.readMs);
    return this.link.read(length);
  }
}
