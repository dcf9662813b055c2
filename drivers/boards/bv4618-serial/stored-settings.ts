import { CommandError } from '../../commands.js';
import type { Protocol, SerialRequest } from '../../families/bv4618/protocol.js';
import { SLOWEST_AUTO_RATE, type Line } from './line.js';

/** The board's number for a rate is its position here, from 1; 0 is automatic. */
export const BAUD_RATES = [115_200, 57_600, 38_400, 19_200, 14_400, 9600, 4800, 2400] as const;
export type BaudRate = (typeof BAUD_RATES)[number];

/** The commands that write or erase the EEPROM of a board on a serial line. */
export class StoredSettings {
  constructor(
    private readonly line: Line,
    private readonly protocol: Protocol,
    private readonly resetMs: number,
  ) {}

  async storeAddress(address: number): Promise<string> {
    await this.store(this.protocol.storeAddress(address));
    return 'The board takes this address when it is next powered up on an I2C bus.';
  }

  async storeBaudRate(rate: BaudRate | 'auto'): Promise<void> {
    this.refuseToLoseBoard(rate);
    const number = rate === 'auto' ? 0 : BAUD_RATES.indexOf(rate) + 1;
    // Noted first: after a failed write the command may still have arrived.
    if (rate !== 'auto') this.line.rates.add(rate);
    await this.store(this.protocol.sequence(`[${number}b`, 'eepromMs'));
  }

  async reset(factory: boolean): Promise<void> {
    this.refuseToLoseBoard('auto');
    // Older firmware erases its EEPROM without restarting.
    const restarted = (await this.restart(factory)) || (factory && (await this.restart(false)));
    if (restarted) return;
    const cure = factory
      ? 'Join its reset pins at power-up instead.'
      : 'Switch its power off and on instead.';
    throw new CommandError('verify-failed', `The board has ignored the command. ${cure}`);
  }

  /** False if the board is seen to carry on as before. */
  private async restart(factory: boolean): Promise<boolean> {
    await this.line.flush();
    await this.line.write(this.protocol.reset(factory).serial, this.resetMs);
    return !this.line.hasAnswered || this.line.hasRestarted();
  }

  private async store(request: SerialRequest): Promise<void> {
    await this.line.flush();
    await this.line.send([request]);
  }

  /** Without replies, there is no searching for a board that comes back at another rate. */
  private refuseToLoseBoard(next: BaudRate | 'auto'): void {
    const { baudRate, hasAnswered } = this.line;
    if (hasAnswered || (next === 'auto' ? baudRate >= SLOWEST_AUTO_RATE : next === baudRate)) return;
    throw new CommandError(
      'not-supported',
      `The board would no longer start at ${baudRate} baud, and could not be found without its replies. ` +
        'Connect its TX pin and set txWired: true.',
    );
  }
}
