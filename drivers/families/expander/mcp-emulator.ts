import { hex } from '../../bytes.js';
import type { Clock } from '../../clock.js';
import type { Wire } from '../../emulator.js';
import { arrivalMs } from '../hd44780/host-timed-emulator.js';
import type { ControllerOption } from './board.js';
import type { NibbleVariant } from './emulated-controllers.js';
import { ExpanderEmulator, type Wiring } from './emulator.js';

/** One port's registers, in the order of the MCP23008's addresses. */
export const Register = {
  IODIR: 0,
  IPOL: 1,
  GPINTEN: 2,
  DEFVAL: 3,
  INTCON: 4,
  IOCON: 5,
  GPPU: 6,
  GPIO: 9,
  OLAT: 10,
};
const REGISTERS_PER_PORT = 11;
const SEQOP = 0x20;
export const BANK = 0x80;

export interface McpVariant extends NibbleVariant {
  /** A pointer beyond the last register stays there. Otherwise it comes round, and every register gets the data. */
  pointerStops?: boolean;
}

/** An MCP23008, or with two ports an MCP23017. The LCD is on the last port. */
export abstract class McpEmulator extends ExpanderEmulator {
  private readonly registers: Uint8Array;
  private pointer = 0;
  iocon = 0;

  constructor(
    address: number,
    wiring: Wiring,
    clock: Clock,
    private readonly ports: 1 | 2,
    options: ControllerOption,
    private readonly variant: McpVariant,
  ) {
    super(address, wiring, clock, options, variant);
    this.registers = new Uint8Array(ports * REGISTERS_PER_PORT);
    this.resetExpander();
  }

  write(_address: number, bytes: Uint8Array, wire: Wire): void {
    bytes.forEach((byte, index) => {
      if (index === 0) {
        if (byte > (this.ports === 1 ? 0x0a : 0x1a)) this.lcd.report(`there is no register ${hex(byte)}`);
        this.pointer = byte;
        return;
      }
      const target = this.next();
      if (!target) return;
      const register = target.register === Register.GPIO ? Register.OLAT : target.register;
      if (register === Register.IOCON) this.iocon = byte;
      else this.registers[target.port * REGISTERS_PER_PORT + register] = byte;
      this.drive(this.lcdLevels(), arrivalMs(wire, index));
    });
  }

  read(_address: number, length: number): Uint8Array {
    return Uint8Array.from({ length }, () => {
      const target = this.next();
      if (!target) return 0;
      const { port, register } = target;
      if (register === Register.IOCON) return this.iocon;
      if (register !== Register.GPIO) return this.get(port, register);
      return this.readPort(port);
    });
  }

  protected readPort(port: number): number {
    return this.pinLevels(port, this.inputs(port) ^ this.get(port, Register.IPOL));
  }

  protected get(port: number, register: number): number {
    return this.registers[port * REGISTERS_PER_PORT + register] ?? 0;
  }

  /** What the port's inputs see. One that floats is taken to be low. */
  protected inputs(port: number): number {
    return this.get(port, Register.GPPU);
  }

  protected resetExpander(): void {
    this.registers.fill(0);
    for (let port = 0; port < this.ports; port++) this.registers[port * REGISTERS_PER_PORT] = 0xff;
    this.iocon = this.pointer = 0;
    this.levels = this.lcdLevels();
  }

  /** The LCD pulls up all its inputs but E. */
  private lcdLevels(): number {
    return this.pinLevels(this.ports - 1, ~this.mask('e'));
  }

  private pinLevels(port: number, inputs: number): number {
    const direction = this.get(port, Register.IODIR);
    return (this.get(port, Register.OLAT) & ~direction) | (inputs & direction);
  }

  /** The register at the pointer, which then moves on. Paired registers alternate in byte mode. */
  private next(): { port: number; register: number } | undefined {
    const at = this.pointer;
    const paired = this.ports === 2 && !(this.iocon & BANK);
    const end = paired ? 2 * REGISTERS_PER_PORT : (this.ports - 1) * 0x10 + REGISTERS_PER_PORT;
    if (at >= end && this.variant.pointerStops) return undefined;
    if (!(this.iocon & SEQOP)) this.pointer = (at + 1) % end;
    else if (paired) this.pointer = at ^ 1;
    const [port, register] = paired ? [at & 1, at >> 1] : [at >> 4, at & 0x0f];
    return port < this.ports && register < REGISTERS_PER_PORT ? { port, register } : undefined;
  }
}
