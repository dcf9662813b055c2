import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { findBoard } from '../../../drivers/registry.js';
import { emulateBoard } from '../../stand-in/board.js';
import { DeviceStandIn } from '../../stand-in/devices.js';
import { I2cStandIn } from '../../stand-in/i2c.js';
import { CLOCK_ORIGIN_MS } from '../../stand-in/monotonic.js';
import { PtyStandIn } from '../../stand-in/pty.js';
import { defer, patiently } from './scope.js';

const SIZE = '20x4';
/** Longer than an HD44780's own reset, which LCDd does not wait for. */
const POWER_UP_MS = 50;

/** An emulated display, watched from its wire. It emits `transfer`, and `change` with the rows. */
class Glass extends EventEmitter {
  /** So far, with I2C address bytes. */
  bytes = 0;
  /** The same, when the text last changed. */
  bytesAtChange = 0;
  private changedAtMs = -Infinity;
  private written = 0;
  private text = '';

  constructor(
    readonly emulated: Awaited<ReturnType<typeof emulateBoard>>,
    readonly wire: EventEmitter,
    /** How a config file names this display. */
    readonly config: { driver: string; bus: string; size: string; address?: number },
  ) {
    super();
    wire.on('transfer', (transfer) => transfer.address === config.address && this.observe(transfer));
  }

  get violations() {
    return this.emulated.emulator.lcd.violations;
  }

  /** Waits for these rows, and gives the end of the transfer that completed them. */
  shows(lines: string[]) {
    const shown = new Promise((resolve) => {
      const look = () => (this.has(lines) ? resolve(this.changedAtMs) : this.once('change', look));
      look();
    });
    return patiently(shown, () => this.complaint(lines));
  }

  expect(lines: string[]) {
    if (!this.has(lines)) throw new Error(this.complaint(lines));
  }

  private has(lines: string[]) {
    const { emulator, glass } = this.emulated;
    return emulator.showing && glass().every((row, index) => row.trimEnd() === (lines[index] ?? ''));
  }

  private complaint(lines: string[]) {
    const [shown, wanted] = [this.emulated.glass(), lines].map((rows) => JSON.stringify(rows));
    return `The ${this.config.driver} shows ${shown}, not ${wanted}.`;
  }

  /** The sender is waiting for this, so the rows are only read when a cell has been written. */
  private observe(transfer) {
    this.bytes += transfer.bytes.length + (transfer.address === undefined ? 0 : 1);
    this.emit('transfer', transfer);
    const { cells } = this.emulated.emulator.lcd.counts;
    if (cells === this.written) return;
    this.written = cells;
    const rows = this.emulated.glass();
    // A repair writes the same rows again.
    if (rows.join('') === this.text) return;
    this.text = rows.join('');
    this.changedAtMs = transfer.endMs;
    this.bytesAtChange = this.bytes;
    this.emit('change', rows);
  }
}

/** Puts an emulator on the header's pins. Gives a wire on which each call that sets them is a transfer of one byte. */
async function plugIntoHeader(emulator, env: object) {
  const standIn = await DeviceStandIn.start();
  defer(() => standIn.stop());
  Object.assign(env, standIn.env);
  const [chip, wire] = [standIn.addChip(), new EventEmitter()];
  chip.connect(emulator);
  chip.connect({
    drive: (_, atMs) =>
      wire.emit('transfer', { bytes: [0], startMs: atMs + CLOCK_ORIGIN_MS, endMs: atMs + CLOCK_ORIGIN_MS }),
  });
  return wire;
}

/**
 * Plugs in a board for each of `displays`, which are as in a config file but with a number for `bus`.
 * Gives the glasses by id, and the environment in which a process finds them.
 */
export async function plugBoards(displays: Record<string, object>) {
  const standIn = await I2cStandIn.start();
  defer(() => standIn.stop());
  const buses = new Map();
  const env = { ...standIn.env };
  const glasses: Record<string, Glass> = {};
  for (const [id, { bus: number = 1, ...given }] of Object.entries(displays)) {
    const board = findBoard(given.driver);
    const config = { size: SIZE, address: board.defaultAddress, ...given };
    const emulated = await emulateBoard(given.driver, { ...config, options: given });
    if (board.bus === 'serial') {
      const pty = await PtyStandIn.start(emulated.emulator);
      defer(() => pty.stop());
      glasses[id] = new Glass(emulated, pty, { ...config, bus: pty.path });
    } else if (board.bus === 'gpio') {
      glasses[id] = new Glass(emulated, await plugIntoHeader(emulated.emulator, env), {
        ...config,
        bus: 'gpio',
      });
    } else {
      if (!buses.has(number))
        buses.set(number, standIn.addBus(number, { honoursStretching: given.timing === 'fast' }));
      const bus = buses.get(number);
      bus.plug(emulated.emulator);
      glasses[id] = new Glass(emulated, bus, { ...config, bus: bus.device });
    }
  }
  await sleep(POWER_UP_MS);
  return { glasses, env };
}

/** Fails the run if, by the end of the scope, a board has seen its protocol or its timing broken. */
export function forbidViolations(glasses: Record<string, Glass>) {
  defer(() => {
    for (const { config, violations } of Object.values(glasses))
      if (violations.length > 0) throw new Error(`The ${config.driver} reports:\n${violations.join('\n')}`);
  });
}

/** PCF8574 backpacks that share bus 1, clear of every other board's address. */
export function backpacks(count: number) {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [
      `lcd${index}`,
      { driver: 'pcf8574', address: 0x38 + index },
    ]),
  );
}
