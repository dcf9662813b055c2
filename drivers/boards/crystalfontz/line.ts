import type { Setup } from '../../board.js';
import { BusError } from '../../bus/error.js';
import { TRIES } from '../../bus/retry.js';
import type { SerialLink } from '../../bus/serial/link.js';
import { PushedKeypad } from '../../families/serial-module/keypad.js';
import { ReplyWaiter } from '../../families/serial-module/reply.js';
import { MODELS, type Options } from './models.js';
import { encode, FRAME_BYTES, KIND, PacketReader, type Packet } from './packet.js';

export type CrystalfontzSetup = Setup<Options, 'replyMs' | 'resetMs'>;

const KEY_REPORT = 0x80;

/** The wire to a module: one command in flight, its reply, and the key reports that come in between. */
export class Line {
  readonly keypad = new PushedKeypad();
  /** The module was silent for long enough to have restarted. */
  disturbed = false;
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
    await this.link.open(this.baudRate);
  }

  /** Gives the reply's data, or undefined if the module refuses. The command must do no harm if it arrives twice. */
  async request(code: number, data: number[] = []): Promise<number[] | undefined> {
    const bytes = encode({ type: code, data });
    const isReply = ({ type }: Packet): boolean =>
      type === (code | KIND.reply) || type === (code | KIND.error);
    for (let missed = 0; missed < TRIES; missed++) {
      const send = (): Promise<void> => this.write(bytes);
      const reply = await this.replies.ask(send, isReply, this.setup.delays.replyMs);
      if (reply) {
        this.state = 'in-step';
        // Noise seldom takes two replies in a row.
        if (missed >= 2) this.restarted();
        return reply.type === (code | KIND.reply) ? reply.data : undefined;
      }
      this.reader.flush();
      this.link.countMissedReply();
    }
    this.keypad.distrust();
    throw new BusError(
      'no-answer',
      `No Crystalfontz ${this.setup.options.model} answers on ${this.link.device} at ${this.baudRate} baud.`,
      'Check its power and its cable, that model is right, and that no other program uses the port.',
      true,
    );
  }

  /** Some modules leave the USB bus when they restart. */
  expectRestart(): void {
    this.state = 'closed';
    this.keypad.endAllPresses();
  }

  private restarted(): void {
    this.disturbed = true;
    this.keypad.lost();
  }

  private write(bytes: number[]): Promise<void> {
    const padded = this.state === 'in-doubt' ? [...this.padding, ...bytes] : bytes;
    this.state = 'in-doubt';
    return this.link.write(padded);
  }

  private take(packet: Packet): void {
    const { keypad } = this;
    if (this.replies.offer(packet)) keypad.trust();
    if (packet.type !== KEY_REPORT) return;
    const { keyCodes } = MODELS[this.setup.options.model];
    const [code = 0] = packet.data;
    if (keyCodes.includes(code)) keypad.press(code);
    else if (keyCodes.includes(code - keyCodes.length)) keypad.release(code - keyCodes.length);
    else keypad.lost();
  }
}
