import type { Clock } from '../../clock.js';
import { BusError } from '../error.js';
import { sdaHeldLow } from './explain.js';
import type { I2cTransport, Presence } from './transport.js';

/**
 * All of these must acknowledge. The first is reserved for another bus format and the second starts a 10-bit
 * address, so a sound bus seldom sees the rest. Not 0x03 or 0x7E: a PCA9633 takes the one for the start of a
 * reset, and an I3C chip the other for a broadcast.
 */
const UNUSED_ADDRESSES = [0x02, 0x7a, 0x0a, 0x47];
/** A microcontroller with nothing to say may send one zero, but then lets go of the line. */
const PROOF_BYTES = 4;
/** How long a sign that SDA is free holds good. */
const TRUST_MS = 2500;
/** On a bus where every address acknowledges although SDA is free, the check is five transfers. */
const ALL_ANSWER_TRUST_MS = 60_000;

const isZeros = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === 0);

/**
 * Fails transfers while SDA is held low. A Pi 0 to 4 then sees every address acknowledge, reads zeros and reports
 * no error. The check has no timer: one bare address goes ahead of a transfer, and only if no byte with a 1 in it
 * has been read lately. An error in the check itself never counts against the bus.
 */
export class SdaCheck implements I2cTransport {
  /** The one that was last seen silent comes first, so that a chip at another is left in peace. */
  private addresses = UNUSED_ADDRESSES;
  private trustedUntilMs = -Infinity;
  private allAnswerUntilMs = -Infinity;
  /** By address, the last byte that was written: as a rule, the register or the question. */
  private readonly questions = new Map<number, number>();
  /** Addresses and questions whose last answer was zeros, and true, such as a count of no keys. */
  private readonly usuallyZero = new Set<number>();

  constructor(
    private readonly device: string,
    private readonly transport: I2cTransport,
    private readonly clock: Clock,
  ) {}

  async write(address: number, bytes: Uint8Array): Promise<void> {
    if (this.isDue) await this.check();
    this.questions.set(address, bytes.at(-1) ?? 0);
    return this.transport.write(address, bytes);
  }

  async read(address: number, length: number): Promise<Uint8Array> {
    if (this.isDue) await this.check();
    return this.believed(address, await this.transport.read(address, length));
  }

  async readAfter(address: number, command: number, length: number): Promise<Uint8Array> {
    if (this.isDue) await this.check();
    this.questions.set(address, command);
    return this.believed(address, await this.transport.readAfter(address, command, length));
  }

  async probe(address: number, isBoard?: boolean): Promise<Presence> {
    const presence = await this.transport.probe(address, isBoard);
    if (presence === 'present') await this.check();
    return presence;
  }

  close(): Promise<void> {
    return this.transport.close();
  }

  private get isDue(): boolean {
    return this.clock.now() >= this.trustedUntilMs;
  }

  /** Zeros that are news are checked at once, or a driver would take them for pressed buttons or a wrong board. */
  private async believed(address: number, bytes: Uint8Array): Promise<Uint8Array> {
    const question = address * 256 + (this.questions.get(address) ?? 0);
    if (!isZeros(bytes)) {
      this.usuallyZero.delete(question);
      this.trustedUntilMs = this.clock.now() + TRUST_MS;
    } else if (!this.usuallyZero.has(question)) {
      await this.check();
      this.usuallyZero.add(question);
    }
    return bytes;
  }

  private async check(): Promise<void> {
    const isLow = await this.isLow().catch((error: unknown) => {
      if (error instanceof BusError) return false;
      throw error;
    });
    this.trustedUntilMs = isLow ? -Infinity : this.clock.now() + TRUST_MS;
    if (isLow) throw sdaHeldLow(this.device);
  }

  private async isLow(): Promise<boolean> {
    const { addresses, transport, clock } = this;
    if (clock.now() < this.allAnswerUntilMs) return false;
    for (const address of addresses) {
      if ((await transport.probe(address)) === 'present') continue;
      this.addresses = [address, ...addresses.filter((other) => other !== address)];
      return false;
    }
    if (isZeros(await transport.read(Math.min(...addresses), PROOF_BYTES))) return true;
    this.allAnswerUntilMs = clock.now() + ALL_ANSWER_TRUST_MS;
    return false;
  }
}
