import { i2cWireMs } from '../../bus/i2c/bus.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import { chunks, type Bytes } from '../../bytes.js';
import type { PaintCosts } from '../../driver.js';
import type { Hd44780Setup } from '../hd44780/board.js';
import { HostTimedDriver, type HostDelay, type Message } from '../hd44780/host-timed-driver.js';

/** Co: one byte follows, then another control byte. Without it, the rest of the transfer follows. */
const MORE = 0x80;
const DATA = 0x40;

export interface Dialect {
  /** The control byte of an instruction that has a transfer to itself. */
  instruction: number;
  /** The chip is known to take several control bytes in one transfer. */
  chains: boolean;
}

/** A controller with its own I2C interface, where a control byte stands in for RS. It is never read. */
export abstract class ControlByteDriver<Delay extends string = never> extends HostTimedDriver<Delay> {
  readonly costs: PaintCosts;
  /** The controller cannot hold the bus, so a fast bus must spend more bytes on each character. */
  private readonly pace: 'stream' | 'pairs' | 'single';
  /** What is left of `instructionMs` once the next transfer has delivered its first byte. */
  private readonly pauseMs: number;

  constructor(
    protected readonly link: I2cLink,
    private readonly dialect: Dialect,
    setup: Hd44780Setup<object, HostDelay | Delay>,
  ) {
    super(setup);
    const { instructionMs } = setup.delays;
    const byteMs = 9000 / link.clockHz;
    if (byteMs >= instructionMs) this.pace = 'stream';
    else this.pace = dialect.chains && 2 * byteMs >= instructionMs ? 'pairs' : 'single';
    this.pauseMs = Math.max(0, instructionMs - i2cWireMs(2, link.clockHz));
    const costs = {
      stream: { move: dialect.chains ? 4 : 5, cell: 1 },
      pairs: { move: 3, cell: 2 },
      single: { move: 3, cell: 3 },
    };
    this.costs = costs[this.pace];
  }

  protected async send(messages: readonly Message[], busyMs = 0): Promise<void> {
    const transfers = messages.flatMap((message) => this.frame(message));
    for (const bytes of transfers) {
      await this.link.write(bytes, Math.max(this.pauseMs, bytes === transfers.at(-1) ? busyMs : 0));
    }
  }

  /** One instruction a transfer. The last may share its transfer with the data that it addresses. */
  private frame({ instructions, data = [] }: Message): number[][] {
    const alone = Array.from(instructions, (byte) => [this.dialect.instruction, byte]);
    const room = this.link.burstBytes - 3;
    const perTransfer = { stream: room, pairs: room >> 1, single: 1 }[this.pace];
    const [first, ...others] = Array.from(chunks(data, perTransfer), (part) => this.frameData(part));
    const address = instructions.at(-1);
    if (!first) return alone;
    if (address === undefined || !this.dialect.chains || this.pace === 'single') {
      return [...alone, first, ...others];
    }
    return [...alone.slice(0, -1), [MORE, address, ...first], ...others];
  }

  private frameData(data: Bytes): number[] {
    if (this.pace !== 'pairs') return [DATA, ...data];
    return [...data].flatMap((byte, index) => [index < data.length - 1 ? MORE | DATA : DATA, byte]);
  }
}
