import type { Clock } from '../../clock.js';
import type { Wire } from '../../emulator.js';
import { BANK, McpEmulator, Register, type McpVariant } from '../../families/expander/mcp-emulator.js';
import type { Hd44780Setup } from '../../families/hd44780/board.js';
import { colorOf } from '../../families/hd44780/host-timed-emulator.js';
import { EmulatedInterrupt } from '../../keypad-interrupt.js';

const [A, B] = [0, 1];
/** B0 to B7. */
const WIRING = ['-', 'd7', 'd6', 'd5', 'd4', 'e', 'rw', 'rs'];
/** Red, green, blue. */
const LEDS = [
  { port: A, bit: 6 },
  { port: A, bit: 7 },
  { port: B, bit: 0 },
];

/** The contacts chatter for this long as they close, and again as they open. */
const BOUNCE_MS = 10;
const CHATTER_MS = 1.3;
/** Just after an edge, so that rounding cannot put a look at the line before it. */
const SETTLED_MS = 0.01;
/** A finger's pause between two presses. */
const PAUSE_MS = 60;

export interface PlateVariant extends McpVariant {
  /** IOCON as another program has left it. */
  iocon?: number;
  /** Every read gives this byte, as from a chip that only resembles an MCP23017. */
  readsAs?: number;
}

interface Press {
  code: number;
  downMs: number;
  upMs: number;
}

/** Adafruit's plate: buttons from A0 to A4 to ground, and LEDs that light when their pin is low. */
export class PlateEmulator extends McpEmulator {
  readonly faults = {
    ...this.portFaults,
    'register bank switched': (): void => {
      this.iocon ^= BANK;
    },
  };
  readonly interruptLine: EmulatedInterrupt;
  private readonly clock: Clock;
  private readonly readsAs: number | undefined;
  private readonly litLevel: number;
  private presses: Press[] = [];
  /** Port A when it was last read, and whether it has raised an interrupt since then. */
  private lastRead = 0;
  private interrupting = false;

  constructor(
    address: number,
    { options, clock }: Hd44780Setup<{ invertBacklight: boolean }>,
    variant: PlateVariant = {},
  ) {
    super(address, WIRING, clock, 2, {}, variant);
    this.iocon = variant.iocon ?? 0;
    this.readsAs = variant.readsAs;
    this.interruptLine = new EmulatedInterrupt(clock, () => this.latchInterrupt());
    this.clock = clock;
    this.litLevel = options.invertBacklight ? 1 : 0;
  }

  get backlight(): boolean {
    return this.color !== '#000000';
  }

  get color(): string {
    return colorOf(
      LEDS.map(({ port, bit }) => {
        const isOutput = !((this.get(port, Register.IODIR) >> bit) & 1);
        return isOutput && ((this.get(port, Register.OLAT) >> bit) & 1) === this.litLevel ? 255 : 0;
      }),
    );
  }

  press(code: number, holdMs = 100): void {
    const now = this.clock.now();
    this.presses = this.presses.filter(({ upMs }) => upMs + PAUSE_MS > now);
    const downMs = Math.max(now, (this.presses.at(-1)?.upMs ?? -Infinity) + PAUSE_MS);
    this.presses.push({ code, downMs, upMs: downMs + holdMs });
    for (const edgeMs of [downMs, downMs + holdMs]) {
      for (let ms = 0; ms < BOUNCE_MS + CHATTER_MS; ms += CHATTER_MS)
        this.interruptLine.updateAt(edgeMs + ms + SETTLED_MS);
    }
  }

  override powerCycle(): void {
    super.powerCycle();
    this.interruptLine.update();
  }

  override write(address: number, bytes: Uint8Array, wire: Wire): void {
    super.write(address, bytes, wire);
    this.latchInterrupt();
    this.interruptLine.update();
  }

  override read(address: number, length: number): Uint8Array {
    const bytes = super.read(address, length);
    this.interruptLine.update();
    return this.readsAs === undefined ? bytes : bytes.fill(this.readsAs);
  }

  protected override readPort(port: number): number {
    if (port === A) [this.lastRead, this.interrupting] = [this.inputs(A), false];
    return super.readPort(port);
  }

  protected override inputs(port: number): number {
    const now = this.clock.now();
    const closed = port === A ? this.presses.find((press) => isClosed(press, now)) : undefined;
    return super.inputs(port) & ~(closed ? 1 << closed.code : 0);
  }

  /** Whether INTA is low. INTCON chooses for each pin whether it is compared with DEFVAL or with its last level. */
  private latchInterrupt(): boolean {
    const [enabled, fixed] = [this.get(A, Register.GPINTEN), this.get(A, Register.INTCON)];
    const expected = (this.get(A, Register.DEFVAL) & fixed) | (this.lastRead & ~fixed);
    this.interrupting = enabled !== 0 && (this.interrupting || ((this.inputs(A) ^ expected) & enabled) !== 0);
    return this.interrupting;
  }
}

function isClosed({ downMs, upMs }: Press, now: number): boolean {
  if (now < downMs) return false;
  const held = now < upMs;
  const sinceEdgeMs = now - (held ? downMs : upMs);
  const bounced = sinceEdgeMs < BOUNCE_MS && Math.floor(sinceEdgeMs / CHATTER_MS) % 2 === 1;
  return held !== bounced;
}
