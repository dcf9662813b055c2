import type { Setup } from '../../board.js';
import { BusError } from '../../bus/error.js';
import { TRIES } from '../../bus/retry.js';
import type { SerialLink } from '../../bus/serial/link.js';
import { ReplyWaiter } from '../../families/serial-module/reply.js';
import { Warnings } from '../../warnings.js';
import { featuresOf, type Features, type Options } from './options.js';
import { command, HOMES, ZEROS } from './protocol.js';
import { BannerReceiver, KeyReceiver, RepeatedReply } from './receiver.js';

export type MatrixOrbitalSetup = Setup<Options, 'replyMs' | 'holdKeysMs' | 'splashMs'>;

const CURE =
  'Check its power, its cable and baudRate. If its TX pin is not connected, set txWired: false. ' +
  "For Adafruit's backpack, set dialect: adafruit.";

/** The wire to a module. Nothing is acknowledged, so only a query shows that the module is there. */
export class Line {
  readonly keys: KeyReceiver;
  readonly warnings = new Warnings();
  /** The module has restarted or missed a query, so the glass cannot be trusted. */
  disturbed = false;
  /** What the module gave as its type when the port was opened. */
  type: number | undefined;
  /** Set while a module that should answer has never done so. It may show text all the same. */
  private awaited: RepeatedReply | undefined;
  /** It has answered since the daemon started, so its silence means that it has gone. */
  private proven = false;
  private readonly features: Features;
  private readonly replies: ReplyWaiter<number>;
  /** The port is not open yet, or a write or a query has failed. */
  failed = true;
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
        else if (this.awaited) this.awaited.take(byte);
        else this.take(byte);
      }
    });
  }

  get silent(): boolean {
    return this.awaited !== undefined;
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
    if (!this.features.answers || this.silent) return;
    if (!this.proven) await this.firstContact();
    else if (this.type === undefined) this.type = await this.read('type');
    else await this.confirm();
    if (this.proven) this.keys.keypad.trust();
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
    this.awaited?.asked();
    if (this.silent) await this.write(command('type'));
    else this.require(await this.ask('type', (byte) => byte === this.type));
  }

  /** A reply can look like a key, so the module holds its keys meanwhile. Send `sendKeys` afterwards. */
  async read(query: 'type' | 'version'): Promise<number> {
    return this.require(await this.askHoldingKeys(query));
  }

  /** Noise on an open input can pass for one reply, so it takes two that agree. */
  private async firstContact(): Promise<void> {
    const type = await this.askHoldingKeys('type');
    this.proven = type !== undefined && (await this.ask('type', (byte) => byte === type)) !== undefined;
    if (this.proven) {
      this.type = type;
      this.warnings.withdraw('silent');
      return;
    }
    this.awaited = new RepeatedReply(() => {
      this.awaited = undefined;
      this.disturbed = true;
    });
    this.warnings.raise(
      'silent',
      `${this.silence} Text is sent all the same, but there are no keys. ${CURE}`,
    );
  }

  private get silence(): string {
    return `No Matrix Orbital answers on ${this.link.device} at ${this.features.baudRate} baud.`;
  }

  private require(reply: number | undefined): number {
    if (reply !== undefined) return reply;
    this.failed = true;
    this.keys.keypad.distrust();
    throw new BusError('no-answer', this.silence, CURE, true);
  }

  private askHoldingKeys(query: 'type' | 'version'): Promise<number | undefined> {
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
  ): Promise<number | undefined> {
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
    return undefined;
  }

  private take(byte: number): void {
    if (this.replies.offer(byte)) return;
    const mayBeReply = byte === this.late.byte && this.setup.clock.now() < this.late.untilMs;
    if (mayBeReply) this.keys.keypad.lost();
    else this.keys.take(byte);
  }
}
