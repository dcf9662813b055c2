import type { Clock } from '../../clock.js';
import { BANK, McpEmulator, Register } from '../../families/expander/mcp-emulator.js';
import type { Hd44780Setup } from '../../families/hd44780/board.js';
import { colorOf } from '../../families/hd44780/host-timed-emulator.js';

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
/** A finger's pause between two presses. */
const PAUSE_MS = 60;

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
      this.iocon |= BANK;
    },
  };
  private readonly clock: Clock;
  private readonly litLevel: number;
  private presses: Press[] = [];

  constructor(address: number, { options, clock }: Hd44780Setup<{ invertBacklight: boolean }>) {
    super(address, WIRING, clock, 2);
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
  }

  protected override inputs(port: number): number {
    const now = this.clock.now();
    const closed = port === A ? this.presses.find((press) => isClosed(press, now)) : undefined;
    return super.inputs(port) & ~(closed ? 1 << closed.code : 0);
  }
}

function isClosed({ downMs, upMs }: Press, now: number): boolean {
  if (now < downMs) return false;
  const held = now < upMs;
  const sinceEdgeMs = now - (held ? downMs : upMs);
  const bounced = sinceEdgeMs < BOUNCE_MS && Math.floor(sinceEdgeMs / CHATTER_MS) % 2 === 1;
  return held !== bounced;
}
