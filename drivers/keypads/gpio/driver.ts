import type { GpioLink } from '../../bus/gpio/link.js';
import type { Clock } from '../../clock.js';
import { KeySink, type KeyListener } from '../../families/key-sink.js';
import type { KeypadDriver } from '../../keypad.js';
import { Contacts } from './contacts.js';
import { GpioMatrix } from './matrix.js';
import type { GpioWiring } from './wiring.js';

/** Buttons, an encoder and a matrix on GPIO pins. All of them wait for the kernel's edges, and none is polled. */
export class GpioKeypad implements KeypadDriver {
  readonly unbuffered = true;
  private listener: KeyListener | undefined;
  private keys: KeySink | undefined;
  private parts: (Contacts | GpioMatrix)[] = [];

  constructor(
    private readonly link: GpioLink,
    private readonly wiring: GpioWiring,
    private readonly clock: Clock,
  ) {}

  listen(report: KeyListener['report'], lost: () => void): void {
    this.listener = { report, lost };
  }

  async init(): Promise<void> {
    const { link, wiring, clock } = this;
    this.stop();
    const session = { link, clock, keys: (this.keys = new KeySink(this.listener)) };
    this.parts = [
      ...(wiring.buttons.length > 0 || wiring.encoder ? [new Contacts(session, wiring)] : []),
      ...(wiring.rowPins.length > 0 ? [new GpioMatrix(session, wiring)] : []),
    ];
    try {
      for (const part of this.parts) await part.start();
    } catch (error) {
      // A keypad that is offline gives no keys, even if one of its parts could.
      this.stop();
      throw error;
    }
  }

  async check(): Promise<void> {
    // Older kernels wake no reader when a chip goes away.
    await this.parts[0]?.levels().catch(this.keys?.fail);
    this.keys?.check();
  }

  stop(): void {
    this.keys?.close();
    this.link.release();
  }
}
