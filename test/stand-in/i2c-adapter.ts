import { EventEmitter } from 'node:events';
import { i2cWireMs } from '../../drivers/bus/i2c/bus.js';
import { EmulatedWires } from '../../drivers/bus/i2c/emulated-wires.js';
import type { EmulatedChip } from '../../drivers/emulator.js';
import type { ErrorName, Reply, Request } from './i2c-protocol.js';
import { CLOCK_ORIGIN_MS, monotonicMs } from './monotonic.js';

// From linux/i2c.h.
const FUNC_I2C = 0x1;
const FUNC_SMBUS_QUICK = 0x10000;
const FUNC_SMBUS_READ_I2C_BLOCK = 0x4000000;

export interface Transfer {
  address: number;
  direction: 'write' | 'read';
  /** Without the address byte. */
  bytes: Uint8Array;
  acknowledged: boolean;
  /** Both as `monotonicMs()` gives them. The chips get the bytes up front, so `endMs` may still lie ahead. */
  startMs: number;
  endMs: number;
}

export interface AdapterOptions {
  clockHz?: number;
  /** A Pi's own controller does not. */
  honoursStretching?: boolean;
  wires?: EmulatedWires;
}

/** One /dev/i2c-N. It emits `transfer` as soon as the chips have seen one. */
export class StandInBus extends EventEmitter<{ transfer: [Transfer] }> {
  readonly wires: EmulatedWires;
  readonly clockHz: number;
  /** How many are open, in all processes. */
  descriptors = 0;
  /** While set, opening fails with it. */
  openError: ErrorName | undefined;
  /** While set, every transfer fails with it. */
  transferError: ErrorName | undefined;
  /** While set, transfers report no error and no bytes, as when an adapter completes no message. */
  fallsShort = false;
  /** What an unanswered address gives: ENXIO on i2c-gpio. */
  nackError: ErrorName = 'EREMOTEIO';
  /** Addresses that a kernel driver holds. */
  readonly claimed = new Set<number>();
  readonly can = { quickWrite: true, emptyWrite: true, plainI2c: true };
  private readonly honoursStretching: boolean;
  private freeAtMs = 0;
  private held: (() => void)[] | undefined;

  constructor(
    readonly device: string,
    options: AdapterOptions,
  ) {
    super();
    this.wires = options.wires ?? new EmulatedWires();
    this.clockHz = options.clockHz ?? 100_000;
    this.honoursStretching = options.honoursStretching ?? false;
  }

  get functions() {
    const { plainI2c, quickWrite } = this.can;
    return (plainI2c ? FUNC_I2C : 0) | (quickWrite ? FUNC_SMBUS_QUICK : 0) | FUNC_SMBUS_READ_I2C_BLOCK;
  }

  /** How many transfers `hang` is holding. */
  get hanging() {
    return this.held?.length ?? 0;
  }

  /** While it is held, every address acknowledges, reads give zeros, and no chip hears anything. */
  holdSdaLow(isLow = true) {
    this.wires.sdaLow = isLow;
  }

  plug(chip: EmulatedChip) {
    this.wires.chips.add(chip);
  }

  unplug(chip: EmulatedChip) {
    this.wires.chips.delete(chip);
  }

  /** A list that grows by each transfer from now on. */
  record() {
    const transfers: Transfer[] = [];
    this.on('transfer', (transfer) => transfers.push(transfer));
    return transfers;
  }

  /** Transfers do not return until `release`. */
  hang() {
    this.held ??= [];
  }

  release() {
    const held = this.held ?? [];
    this.held = undefined;
    for (const resume of held) resume();
  }

  transfer(address: number, request: Request, reply: (reply: Reply) => void) {
    if (this.held) this.held.push(() => reply(this.perform(address, { ...request, atMs: monotonicMs() })));
    else reply(this.perform(address, request));
  }

  private perform(address: number, { operation, atMs, argument, readLength, bytes }: Request): Reply {
    if (!this.supports(operation, bytes)) return { error: 'EOPNOTSUPP' };
    if (this.transferError) return { error: this.transferError };
    if (this.fallsShort) return { result: 0 };

    if (operation === 'read') return this.carry(address, readLength, atMs, this.honoursStretching);
    const out = operation === 'readAfter' ? Uint8Array.of(argument) : bytes;
    const written = this.carry(address, out, atMs, this.honoursStretching);
    // As on the virtual bus: only stretching can give a board time between the two halves.
    return operation === 'readAfter' && !written.error
      ? this.carry(address, readLength, atMs, true)
      : written;
  }

  private supports(operation: Request['operation'], bytes: Uint8Array) {
    if (operation === 'quick') return this.can.quickWrite;
    if (operation === 'readAfter') return true;
    return this.can.plainI2c && (operation === 'read' || bytes.length > 0 || this.can.emptyWrite);
  }

  /** Writes `what`, or reads that many bytes. Times follow from the caller's, never from this process's. */
  private carry(address: number, what: Uint8Array | number, atMs: number, stretch: boolean): Reply {
    const acknowledged = this.wires.answers(address);
    const readyAtMs = stretch ? this.wires.readyAtMs(address) + CLOCK_ORIGIN_MS : 0;
    const startMs = Math.max(atMs, this.freeAtMs, readyAtMs);
    const bitMs = 1000 / this.clockHz;
    const wire = { startMs: startMs - CLOCK_ORIGIN_MS + 10 * bitMs, byteMs: 9 * bitMs };
    const reading = typeof what === 'number';

    let bytes: Uint8Array = new Uint8Array();
    if (acknowledged && reading) bytes = this.wires.read(address, what, wire);
    if (acknowledged && !reading) this.wires.write(address, (bytes = what), wire);

    const endMs = (this.freeAtMs = startMs + i2cWireMs(bytes.length, this.clockHz));
    const direction = reading ? 'read' : 'write';
    this.emit('transfer', { address, direction, bytes, acknowledged, startMs, endMs });
    if (!acknowledged) return { error: this.nackError, endMs };
    return { result: bytes.length, endMs, ...(reading && { bytes }) };
  }
}
