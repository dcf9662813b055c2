import type { Setup } from '../../board.js';
import { BusError } from '../../bus/error.js';
import { TRIES } from '../../bus/retry.js';
import type { SerialLink } from '../../bus/serial/link.js';
import { ReplyWaiter } from '../../families/serial-module/reply.js';
import { featuresOf, type Features, type Options } from './options.js';
import { command, HOMES, ZEROS } from './protocol.js';
import { BannerReceiver, KeyReceiver } from './receiver.js';

export type MatrixOrbitalSetup = Setup<Options, 'replyMs' | 'holdKeysMs' | 'splashMs'>;

/** The wire to a module. Nothing is acknowledged, so only a query shows that the module is there. */
export class Line {
  readonly keys: KeyReceiver;
  /** The module has restarted or missed a query, so the glass cannot be trusted. */
  disturbed = false;
  /** What the module gave as its type when the port was opened. */
  type: number | undefined;
  private readonly features: Features;
  private readonly replies: ReplyWaiter<number>;
  /** The port is not open yet, or a write or a query has failed. */
  private failed = true;
  private splashEndsAtMs = -Infinity;
  /** The reply to a query that timed out may still come, and must not pass for a key. */
  private late: { byte: number | undefined; untilMs: number } = { byte: undefined, untilMs: -Infinity };

  constructor(
    private readonly link: SerialLink,
    private readonly setup: MatrixOrbitalSetup,
  ) {
    const { clock, options, delays } = setup;
    this.features = featuresOf(options);
    this.keys = new KeyReceiver(clock);
    this.replies = new ReplyWaiter(clock);
    const banner = new BannerReceiver(() => {
      this.disturbed = true;
      this.splashEndsAtMs = clock.now() + delays.splashMs;
    });
    link.listen((bytes) => {
      for (const byte of bytes) {
        if (this.features.adafruit) banner.take(byte);
        else this.take(byte);
      }
    });
  }

  /** How long an Adafruit backpack will go on showing its splash screen. */
  get splashLeftMs(): number {
    return Math.max(0, this.splashEndsAtMs - this.setup.clock.now());
  }

  /** A port that works stays open, since opening it again would drop the keys that are on their way. */
  async connect(): Promise<void> {
    if (!this.failed) return;
    this.keys.keypad.distrust();
    this.type = undefined;
    await this.link.open(this.features.baudRate);
  }

  /** Ends a command that was cut off, and waits for a module that is starting. The cursor is lost. */
  async synchronize(): Promise<void> {
    this.disturbed = false;
    await this.write(this.failed ? ZEROS : HOMES);
    this.failed = false;
    if (!this.features.answers) return;
    if (this.type === undefined) this.type = await this.read('type');
    else await this.confirm();
    this.keys.keypad.trust();
    this.disturbed = false;
  }

  async write(bytes: readonly number[], busyMs = 0): Promise<void> {
    try {
      if (bytes.length > 0) await this.link.write(bytes, busyMs);
    } catch (error) {
      this.failed = true;
      throw error;
    }
  }

  /** The reply is known, so keys need not be held: one that is the same byte only changes places with it. */
  async confirm(): Promise<void> {
    await this.ask('type', (byte) => byte === this.type);
  }

  /** A reply can look like a key, so the module holds its keys meanwhile. Send `sendKeys` afterwards. */
  read(query: 'type' | 'version'): Promise<number> {
    const holdKeys = async (): Promise<void> => {
      await this.write([...command('remember', 0), ...command('holdKeys')], this.setup.delays.holdKeysMs);
      await this.link.settled();
    };
    return this.ask(query, () => true, this.setup.options.keyLayout === 'none' ? undefined : holdKeys);
  }

  private async ask(
    query: 'type' | 'version',
    isReply: (byte: number) => boolean,
    prepare?: () => Promise<void>,
  ): Promise<number> {
    const { clock, delays } = this.setup;
    const { keypad } = this.keys;
    for (let missed = 0; missed < TRIES; missed++) {
      if (missed > 0) await this.write(HOMES);
      await prepare?.();
      const byte = await this.replies.ask(() => this.write(command(query)), isReply, delays.replyMs);
      if (byte !== undefined) {
        if (missed > 0) this.late = { byte, untilMs: clock.now() + delays.replyMs };
        // Noise seldom takes two replies in a row, so the module was away and saw no keys.
        if (missed >= 2) keypad.lost();
        return byte;
      }
      this.late = { byte: this.type, untilMs: clock.now() + delays.replyMs };
      this.disturbed = true;
      this.link.countMissedReply();
      // A module that has restarted reports no releases.
      keypad.endAllPresses();
    }
    this.failed = true;
    keypad.distrust();
    throw new BusError(
      'no-answer',
      `No Matrix Orbital answers on ${this.link.device} at ${this.features.baudRate} baud.`,
      'Check its power, its cable and baudRate. If its TX pin is not connected, set txWired: false. ' +
        "For Adafruit's backpack, set dialect: adafruit.",
      true,
    );
  }

  private take(byte: number): void {
    if (this.replies.offer(byte)) return;
    const mayBeReply = byte === this.late.byte && this.setup.clock.now() < this.late.untilMs;
    if (mayBeReply) this.keys.keypad.lost();
    else this.keys.take(byte);
  }
}
