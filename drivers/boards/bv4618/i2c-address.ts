import type { I2cLink } from '../../bus/i2c/link.js';
import { hex } from '../../bytes.js';
import { CommandError } from '../../commands.js';
import type { Bv4618Interface } from '../../families/bv4618/interface.js';

export const DEFAULT_ADDRESS = 0x31;

/** The commands that can move a board to another address, and the search for it afterwards. */
export class I2cAddress {
  /** `regain` uses up half a command, which would swallow one of these. */
  constructor(
    private readonly link: I2cLink,
    private readonly port: Pick<Bv4618Interface, 'protocol' | 'send'>,
    private readonly regain: () => Promise<void>,
    private readonly resetMs: number,
  ) {}

  /** Nothing can be verified before the power cycle. */
  async store(address: number): Promise<string> {
    const { link, port } = this;
    await this.refuseIfTaken(address, 'Choose a free address.');
    await this.regain();
    await port.send([port.protocol.storeAddress(address)]);
    link.relocate(link.address, address === link.address ? undefined : address);
    if (address === link.address) return `The board stays at ${hex(address)}.`;
    return (
      `The board stays at ${hex(link.address)} until you switch its power off and on. ` +
      `It is then followed to ${hex(address)}; put that address in the config.`
    );
  }

  async reset(factory: boolean): Promise<Record<string, number>> {
    const { link } = this;
    // From firmware 1.2, a plain reset may erase the stored address too.
    await this.refuseIfTaken(DEFAULT_ADDRESS, 'A reset can put this board there; move that device first.');
    const mayBeElsewhere = (): boolean => link.address !== DEFAULT_ADDRESS || link.fallback !== undefined;
    await this.restart(factory);
    // Older firmware erases its EEPROM without restarting. Only a restart shows which address it has now.
    if (factory && mayBeElsewhere()) await this.restart(false);
    link.relocate(link.address);
    if (!factory || link.address === DEFAULT_ADDRESS) return { address: link.address };
    throw new CommandError(
      'verify-failed',
      `The board has ignored the command, and is at ${hex(link.address)}. Join its reset pins at power-up instead.`,
    );
  }

  private async restart(factory: boolean): Promise<void> {
    const { link, port } = this;
    const { address, fallback } = link;
    await this.regain();
    // A board that finds SDA low as it starts goes into serial mode, until its power is cycled.
    for (const bytes of port.protocol.reset(factory).i2c) await link.writeThenIdle(bytes, this.resetMs);
    for (const candidate of [fallback, DEFAULT_ADDRESS]) {
      if (candidate === undefined || candidate === address || link.address !== address) continue;
      link.relocate(address, candidate);
      await link.locate();
    }
    if (link.address === address) link.relocate(address, fallback);
    await this.regain();
  }

  private async refuseIfTaken(address: number, cure: string): Promise<void> {
    if (await this.link.isTaken(address)) {
      throw new CommandError('address-in-use', `Another device is at ${hex(address)}. ${cure}`);
    }
  }
}
