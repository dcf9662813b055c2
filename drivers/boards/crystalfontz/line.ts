import type { Setup } from '../../board.js';
import { BusError } from '../../bus/error.js';
import { TRIES } from '../../bus/retry.js';
import type { SerialLink } from '../../bus/serial/link.js';
import { PushedKeypad } from '../../families/serial-module/keypad.js';
import { ReplyWaiter } from '../../families/serial-module/reply.js';
import { Warnings } from '../../warnings.js';
import { MODELS, type Options } from './models.js';
import { encode, FRAME_BYTES, KIND, PacketReader, type Packet } from './packet.js';

export type CrystalfontzSetup = Setup<Options, 'replyMs' | 'unansweredMs' | 'resetMs'>;

const KEY_REPORT = 0x80;
export const PING = 0x00;
const CURE = 'Check its power and its cable, that model is right, and that no other program uses the port.';

/** The wire to a module: one command in flight, its reply, and the key reports that come in between. */
export class Line {
  readonly keypad = new PushedKeypad();
  /** The module was silent for long enough to have restarted. */
  disturbed = false;
  /** It has never answered. Its TX pin may not be connected, so it is sent everything, and taken to obey. */
  silent = false;
  readonly warnings = new Warnings();
  private proven = false;
  /** The codes that it does not answer, although it answers a ping. */
  private readonly ignored = new Set<number>();
  /** The last packet followed padding, and got no reply. */
  private paddedInVain = false;
  private readonly reader = new PacketReader(this.take.bind(this), this.keypad.lost.bind(this.keypad));
  private readonly replies: ReplyWaiter<Packet>;
  private readonly baudRate: number;
  /** Ends the longest packet that the module may be in the middle of. 0xFF is no type, and no length. */
  private readonly padding: number[];
  private state: 'closed' | 'in-step' | 'in-doubt' = 'closed';

  constructor(
    private readonly link: SerialLink,
    private readonly setup: CrystalfontzSetup,
  ) {
    const { model, baudRate = MODELS[model].baudRate } = setup.options;
    this.baudRate = baudRate;
    this.padding = Array<number>((model === 835 ? 124 : 22) + FRAME_BYTES).fill(0xff);
    this.replies = new ReplyWaiter(setup.clock);
    link.listen((bytes) => {
      this.reader.push(bytes);
    });
  }

  /** A port that works stays open, since opening it again would drop the keys that are on their way. */
  async connect(): Promise<void> {
    if (this.state === 'in-step') return;
    this.keypad.distrust();
    this.ignored.clear();
    await this.link.open(this.baudRate);
  }

  /** Gives the reply's data, or undefined if the module refuses. The command must do no harm if it arrives twice. */
  async request(code: number, data: number[] = []): Promise<number[] | undefined> {
    if (this.ignored.has(code)) return undefined;
    if (!this.silent) {
      const reply = await this.insist(code, data);
      if (reply) return reply.type === (code | KIND.reply) ? reply.data : undefined;
      if (this.ignored.has(code)) return undefined;
      this.giveUp();
      await this.synchronize();
    }
    await this.writeUnanswered(encode({ type: code, data }));
    return [];
  }

  /** Without replies, nothing shows that a packet was cut off. */
  async synchronize(): Promise<void> {
    if (this.silent) await this.writeUnanswered(this.padding);
  }

  /** Some modules leave the USB bus when they restart. */
  expectRestart(): void {
    this.state = 'closed';
    this.keypad.endAllPresses();
  }

  private async insist(code: number, data: number[]): Promise<Packet | undefined> {
    for (let missed = 0; missed <= TRIES; missed++) {
      // One last try, if the module is there after all.
      if (missed === TRIES && (code === PING || !(await this.exchange(PING, [])))) return undefined;
      const reply = await this.exchange(code, data);
      if (!reply) continue;
      // Noise seldom takes two replies in a row, so the module has restarted.
      if (missed >= 2) {
        this.disturbed = true;
        this.keypad.lost();
      }
      return reply;
    }
    this.ignored.add(code);
    return undefined;
  }

  private async exchange(code: number, data: number[]): Promise<Packet | undefined> {
    // A module may drop whatever follows damage until the line is quiet, so every other try has no padding.
    const padded = this.state === 'in-doubt' && !this.paddedInVain;
    const bytes = [...(padded ? this.padding : []), ...encode({ type: code, data })];
    const isReply = ({ type }: Packet): boolean =>
      type === (code | KIND.reply) || type === (code | KIND.error);
    this.state = 'in-doubt';
    this.paddedInVain = false;
    const reply = await this.replies.ask(() => this.link.write(bytes), isReply, this.setup.delays.replyMs);
    if (reply) {
      this.state = 'in-step';
      return reply;
    }
    this.paddedInVain = padded;
    this.reader.flush();
    this.link.countMissedReply();
    return undefined;
  }

  /** A module that has answered before has gone. One that never has may still show text. */
  private giveUp(): void {
    const silence = `No Crystalfontz ${this.setup.options.model} answers on ${this.link.device} at ${this.baudRate} baud.`;
    this.keypad.distrust();
    if (this.proven) throw new BusError('no-answer', silence, CURE, true);
    this.silent = true;
    this.warnings.raise('silent', `${silence} Text is sent all the same, but there are no keys. ${CURE}`);
  }

  private async writeUnanswered(bytes: number[]): Promise<void> {
    this.state = 'in-doubt';
    await this.link.write(bytes, this.setup.delays.unansweredMs);
    this.state = 'in-step';
  }

  private take(packet: Packet): void {
    const { keypad } = this;
    this.disturbed ||= this.silent;
    this.silent = false;
    this.proven = true;
    this.warnings.withdraw('silent');
    if (this.replies.offer(packet)) keypad.trust();
    if (packet.type !== KEY_REPORT) return;
    const { keyCodes } = MODELS[this.setup.options.model];
    const [code = 0] = packet.data;
    if (keyCodes.includes(code)) keypad.press(code);
    else if (keyCodes.includes(code - keyCodes.length)) keypad.release(code - keyCodes.length);
    else keypad.lost();
  }
}
