import type { Socket } from 'node:net';
import { EmulatedGpioChip, type Claim } from '../../drivers/bus/gpio/emulated-chip.js';
import type { Call, Descriptor, ErrorName, StandInDevice } from './devices-protocol.js';
import { CLOCK_ORIGIN_MS } from './monotonic.js';

// From linux/gpio.h. gpio-client.c, which is built on that header, holds these numbers to it.
const [CHIP_INFO, LINE_INFO, GET_LINE] = [0x8044b401, 0xc100b405, 0xc250b407];
const [GET_VALUES, SET_VALUES] = [0xc010b40e, 0xc010b40f];
const [USED, INPUT, OUTPUT, RISING, FALLING, OPEN_DRAIN] = [0x1, 0x4, 0x8, 0x10, 0x20, 0x40];
const BIASES = { 0: undefined, 0x100: 'up', 0x200: 'down', 0x400: 'none' };
/** Active-low and open-source lines, other clocks and the kernel's debouncing are not emulated, and so are refused. */
const KNOWN_FLAGS = 0x77c;
const [FLAGS_ATTRIBUTE, VALUES_ATTRIBUTE] = [1, 2];

const isZero = (bytes: Buffer) => bytes.every((byte) => byte === 0);

function areValid(flags: number) {
  const has = (flag: number) => (flags & flag) !== 0;
  if (has(~KNOWN_FLAGS) || has(INPUT) === has(OUTPUT) || !((flags & 0x700) in BIASES)) return false;
  return has(INPUT) ? !has(OPEN_DRAIN) : !has(RISING | FALLING);
}

/** A GPIO chip as the kernel's uAPI v2 shows it. */
export class StandInChip extends EmulatedGpioChip implements StandInDevice {
  openError?: ErrorName;
  /** How many times lines were read or set. */
  calls = 0;
  /** So many of the next edges are counted but not delivered, as when the kernel's queue is full. */
  dropEdges = 0;

  constructor(
    private readonly name: string,
    private readonly label: string,
    private readonly lines: number,
  ) {
    super();
  }

  /** Takes a pin as another program or an overlay would. Gives the function that lets go. */
  hold(pin: number, consumer: string) {
    const claim: Claim = { consumer, lines: [{ pin, mode: 'input', high: false }] };
    this.claim(claim, performance.now());
    return () => this.release(claim, performance.now());
  }

  open(): Descriptor {
    return { ioctl: (call, socket) => this.chipCall(call, socket), close: () => undefined };
  }

  private chipCall({ request, data, atMs }: Call, socket: Socket) {
    if (request === GET_LINE) return this.getLines(data, atMs, socket);
    if (request === CHIP_INFO) {
      data.fill(0).write(this.name, 0);
      data.write(this.label, 32);
      data.writeUInt32LE(this.lines, 64);
      return undefined;
    }
    const pin = request === LINE_INFO ? data.readUInt32LE(64) : Infinity;
    if (pin >= this.lines || !isZero(data.subarray(240))) return 'EINVAL';
    const consumer = this.consumerOf(pin);
    data.fill(0).write(consumer ?? '', 32);
    data.writeUInt32LE(pin, 64);
    data.writeUInt32LE(INPUT | (consumer === undefined ? 0 : USED), 72);
    return undefined;
  }

  private getLines(data: Buffer, atMs: number, socket: Socket): ErrorName | Descriptor {
    const [count, attributeCount] = [data.readUInt32LE(560), data.readUInt32LE(296)];
    const isPadded = isZero(data.subarray(300, 320)) && isZero(data.subarray(568, 588));
    if (count < 1 || count > 31 || attributeCount > 10 || !isPadded) return 'EINVAL';
    const attributes = Array.from({ length: attributeCount }, (_, n) =>
      [0, 8, 16].map((at) => data.readUInt32LE(320 + 24 * n + at)),
    );
    const lines = Array.from({ length: count }, (_, index) => {
      const attribute = (wanted) =>
        attributes.find(([id, , mask]) => id === wanted && (mask >> index) & 1)?.[1];
      const flags = attribute(FLAGS_ATTRIBUTE) ?? data.readUInt32LE(288);
      const mode = flags & INPUT ? 'input' : flags & OPEN_DRAIN ? 'open-drain' : 'output';
      const high = ((attribute(VALUES_ATTRIBUTE) >> index) & 1) === 1;
      return { pin: data.readUInt32LE(4 * index), flags, mode, high, bias: BIASES[flags & 0x700], edges: 0 };
    });
    if (attributes.some(([id]) => id !== FLAGS_ATTRIBUTE && id !== VALUES_ATTRIBUTE)) return 'EINVAL';
    if (lines.some(({ pin, flags }) => pin >= this.lines || !areValid(flags))) return 'EINVAL';
    const pins = new Set(lines.map(({ pin }) => pin));
    if (pins.size < count || [...pins].some((pin) => this.consumerOf(pin) !== undefined)) return 'EBUSY';

    const claim = { consumer: data.toString('utf8', 256, 288).split('\0')[0], lines } as Claim;
    if (lines.some(({ flags }) => flags & (RISING | FALLING))) claim.onEdge = this.edgeSender(lines, socket);
    this.claim(claim, atMs);
    return {
      ioctl: (call) => this.lineCall(claim, call),
      close: () => this.release(claim, performance.now()),
    };
  }

  private edgeSender(lines, socket: Socket): Claim['onEdge'] {
    let sequence = 0;
    return ({ pin, high, atMs }) => {
      const line = lines.find((candidate) => candidate.pin === pin);
      if (!(line.flags & (high ? RISING : FALLING))) return;
      const record = Buffer.alloc(48);
      record.writeBigUInt64LE(BigInt(Math.round((atMs + CLOCK_ORIGIN_MS) * 1e6)));
      [high ? 1 : 2, pin, ++sequence, ++line.edges].forEach((field, n) =>
        record.writeUInt32LE(field, 8 + 4 * n),
      );
      if (this.dropEdges > 0) this.dropEdges--;
      else socket.write(record);
    };
  }

  private lineCall(claim: Claim, { request, data, atMs }: Call) {
    if (request !== GET_VALUES && request !== SET_VALUES) return 'EINVAL';
    const [bits, mask] = [data.readUInt32LE(0), data.readUInt32LE(8)];
    this.calls++;
    if (request === GET_VALUES) {
      data.writeBigUInt64LE(BigInt(this.get(claim) & mask));
      return undefined;
    }
    // The caller does not wait for this answer, so EPERM cannot reach it.
    if (claim.lines.some(({ mode }, n) => mode === 'input' && (mask >> n) & 1))
      throw new Error('An input was set.');
    const before = claim.lines.reduce((levels, { high }, n) => levels | (Number(high) << n), 0);
    this.set(claim, (before & ~mask) | (bits & mask), atMs);
    return undefined;
  }
}
