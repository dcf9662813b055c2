import type { Bytes } from '../../bytes.js';
import type { Link, MuxChannel } from '../bus.js';
import { retry } from '../retry.js';
import { ScheduledLink } from '../scheduled-link.js';
import { collide, type I2cBus, type Place } from './bus.js';
import type { I2cTransport } from './transport.js';

/** How long one transfer may keep a neighbour's key poll waiting. A poll takes up to six turns. */
const BURST_MS = 2;
/** i2c-dev refuses longer transfers. */
const KERNEL_LIMIT_BYTES = 8192;

/** A driver's end of a bus. It sits out the board's busy time without holding the bus. */
export class I2cLink extends ScheduledLink implements Link {
  address: number;
  readonly mux: MuxChannel | undefined;
  /** Where to look if the board stops answering: a power cycle may move it there. */
  fallback: number | undefined;
  isPollDue: (() => boolean) | undefined;
  /** The last turn failed. The next goes first, so that busy neighbours do not hide a pulled cable. */
  private failing = false;

  constructor(
    private readonly bus: I2cBus,
    place: Place,
    readonly hasKeypad = false,
  ) {
    super(bus.clock);
    this.address = place.address;
    this.mux = place.mux;
    bus.join(this);
  }

  get clockHz(): number {
    return this.bus.clockHz;
  }

  /** The longest write that does not hold up another board's key polls, for drivers that can split a stream anywhere. */
  get burstBytes(): number {
    for (const member of this.bus.members) {
      if (member.hasKeypad && member !== this)
        return Math.max(8, Math.floor((BURST_MS * this.clockHz) / 9000));
    }
    return KERNEL_LIMIT_BYTES;
  }

  /** One transfer. The board's next one starts no sooner than `busyMs` after it. */
  write(bytes: Bytes, busyMs = 0): Promise<void> {
    return this.writeTo(this.address, bytes, busyMs);
  }

  /** One transfer, after which nobody uses the bus for `idleMs`, even if it failed. The neighbours wait. */
  writeThenIdle(bytes: Bytes, idleMs: number): Promise<void> {
    return this.transfer([bytes.length], idleMs, (transport) => {
      this.bus.scheduler.idleAfterTurn(idleMs);
      return transport.write(this.address, Uint8Array.from(bytes));
    });
  }

  /** Writes to another chip of the same board. */
  writeTo(address: number, bytes: Bytes, busyMs = 0): Promise<void> {
    const data = bytes instanceof Uint8Array ? bytes : Uint8Array.from(bytes);
    return this.transfer([data.length], busyMs, (transport) => transport.write(address, data));
  }

  /**
   * Several short transfers in one turn on the bus, so that neighbours' long ones do not crowd them out. Each
   * gives one register its value, which can be done twice, so one that fails is made again.
   */
  setRegisters(transfers: readonly Bytes[], busyMs = 0): Promise<void> {
    const lengths = transfers.map(({ length }) => length);
    return this.transfer(lengths, busyMs, async (transport) => {
      for (const bytes of transfers) {
        await retry(() => transport.write(this.address, Uint8Array.from(bytes)), this.onRetry);
      }
    });
  }

  read(length: number, busyMs = 0): Promise<Uint8Array> {
    return this.transfer([length], busyMs, (transport) => transport.read(this.address, length));
  }

  /** A write, STOP, then a read, in one turn: for a chip that needs no pause between them. */
  writeThenRead(bytes: Bytes, length: number): Promise<Uint8Array> {
    return this.transfer([bytes.length, length], 0, async (transport) => {
      await transport.write(this.address, Uint8Array.from(bytes));
      return transport.read(this.address, length);
    });
  }

  /** Writes each byte and reads one back, all in one turn: a scan of a port's pins. */
  writeThenReadEach(values: readonly number[]): Promise<number[]> {
    return this.transfer(
      values.flatMap(() => [1, 1]),
      0,
      async (transport) => {
        const answers: number[] = [];
        for (const value of values) {
          await transport.write(this.address, Uint8Array.of(value));
          answers.push(...(await transport.read(this.address, 1)));
        }
        return answers;
      },
    );
  }

  /** One command byte, a repeated start, then up to 32 bytes back. */
  readAfter(command: number, length: number, busyMs = 0): Promise<Uint8Array> {
    return this.transfer([1, length], busyMs, (t) => t.readAfter(this.address, command, length));
  }

  /** Whether another display is there or will be after a power cycle, or anything answers there. */
  async isTaken(address: number): Promise<boolean> {
    if (address === this.address) return false;
    const place = { address, mux: this.mux };
    for (const member of this.bus.members) {
      if (member.mux?.address === address || collide(member, place)) return true;
      const returnsThere = member !== this && member.fallback === address;
      if (returnsThere && collide({ address, mux: member.mux }, place)) return true;
    }
    return (await this.bus.probe(place)) !== 'absent';
  }

  /** Follows the board to `address`. The daemon stores both values. */
  relocate(address: number, fallback?: number): void {
    this.address = address;
    this.fallback = fallback;
  }

  /** Moves to the fallback address if the board has left its own and something answers there. */
  async locate(): Promise<void> {
    if (this.fallback === undefined) return;
    const answers = async (address: number): Promise<boolean> =>
      (await this.bus.probe({ address, mux: this.mux })) === 'present';
    const place = { address: this.fallback, mux: this.mux };
    if ([...this.bus.members].some((member) => collide(member, place))) return;
    await this.settled();
    if (!(await answers(this.address)) && (await answers(place.address))) this.relocate(place.address);
  }

  close(): Promise<void> {
    this.bus.members.delete(this);
    return this.settled();
  }

  /** The scheduler sees only the failure that ends a turn. */
  private readonly onRetry = (): void => {
    this.tally.failed++;
    this.bus.scheduler.stats.errors++;
  };

  private async transfer<T>(
    lengths: readonly number[],
    busyMs: number,
    work: (t: I2cTransport) => Promise<T>,
  ): Promise<T> {
    if (this.readyAtMs > this.bus.clock.now()) await this.settled();
    const { mux, onRetry, isPollDue: holdsUpPoll } = this;
    const route = { mux, onRetry, holdsUpPoll, urgent: this.urgent || this.failing };
    try {
      const result = await this.bus.transfer(route, lengths, work);
      this.failing = false;
      this.tally.passed++;
      return result;
    } catch (error) {
      this.failing = true;
      this.tally.failed++;
      throw error;
    } finally {
      // After a failure too, since the command may have arrived.
      this.readyAtMs = this.bus.clock.now() + busyMs;
    }
  }
}
