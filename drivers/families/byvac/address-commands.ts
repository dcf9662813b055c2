import { hex, type Bytes } from '../../bytes.js';
import { CommandError, commandFor, commonArgs } from '../../commands.js';
import type { ByVacDriver } from './driver.js';
import { storedAddress } from './eeprom.js';
import { DEFAULT_ADDRESS, type ByVacProtocol } from './protocol.js';

const RESET = 0x95;
const FACTORY_RESET = 0x96;
const TEMPORARY_ADDRESS = 0x98;
const PERMANENT_ADDRESS = 0x99;
const GUARD = [0x55, 0xaa];
/** I2C reserves the addresses above it. */
const LAST_ADDRESS = 0x77;

/** Few devices use these. */
const SPARE_ADDRESSES = [0x12, 0x13, 0x14, 0x15, 0x16, 0x17];

interface Move {
  bytes: Bytes;
  busyMs: number;
  address: number;
  /** Where a power cycle will put the board afterwards. */
  stored: number;
}

async function refuseTaken({ link }: ByVacProtocol, address: number, cure: string): Promise<void> {
  if (await link.isTaken(address)) {
    throw new CommandError('address-in-use', `Another device is at ${hex(address)}. ${cure}`);
  }
}

/** Sends a command that changes the board's address, and stays wherever the board then answers. */
async function move(port: ByVacProtocol, { bytes, busyMs, address, stored }: Move): Promise<void> {
  const { link } = port;
  const follow = (fallback: number): void => {
    link.relocate(address, fallback === address ? undefined : fallback);
  };
  try {
    await port.send(bytes, busyMs);
  } catch (error) {
    // The command may have arrived all the same.
    if (address !== link.address) link.relocate(link.address, address);
    throw error;
  }
  await link.settled();
  if (address !== link.address && !(await link.isTaken(address))) {
    const message = `Nothing answers at ${hex(address)}, so the display stays at ${hex(link.address)}.`;
    throw new CommandError('verify-failed', `${message} Run self-test to check the link, and try again.`);
  }
  follow(stored);
  const found = await storedAddress(port);
  if (found !== stored) {
    follow(found);
    const message = `The board is at ${hex(address)}, but will start at ${hex(found)}, not ${hex(stored)}.`;
    throw new CommandError('verify-failed', `${message} Check its supply, and try again.`);
  }
}

/**
 * Sends a command that restarts the board at `address`. A board that is there already first moves to a spare
 * address until its next restart, since only its return shows that it has obeyed.
 */
async function restart(port: ByVacProtocol, bytes: Bytes, address: number): Promise<void> {
  const { link, setup } = port;
  const from = link.address;
  if (from === address) await stepAside(port, await spareAddress(port), await storedAddress(port));
  try {
    await move(port, { bytes, busyMs: setup.delays.resetMs, address, stored: address });
  } catch (error) {
    if (!(error instanceof CommandError) || link.address === address) throw error;
    if (from === address) await stepAside(port, from, link.fallback ?? from);
    const cure = 'Switch its power off and on instead; hold its reset pin low meanwhile for a factory reset.';
    throw new CommandError('verify-failed', `The board has ignored the command. ${cure}`);
  }
}

function stepAside(port: ByVacProtocol, address: number, stored: number): Promise<void> {
  const bytes = [TEMPORARY_ADDRESS, address << 1];
  return move(port, { bytes, busyMs: port.setup.delays.eepromMs, address, stored });
}

async function spareAddress({ link }: ByVacProtocol): Promise<number> {
  for (const address of SPARE_ADDRESSES) {
    if (address !== link.address && !(await link.isTaken(address))) return address;
  }
  const message = `The board needs one of ${SPARE_ADDRESSES.map(hex).join(', ')} for a moment, and all are taken.`;
  throw new CommandError('address-in-use', `${message} Switch its power off and on instead.`);
}

const command = commandFor<ByVacDriver>();

export const addressCommands = [
  command({
    name: 'set-address',
    description: 'Moves the board to another address: until its next reset, or for good with `permanent`.',
    args: commonArgs.setAddress,
    destructive: true,
    async run({ port }, { address, permanent = false }) {
      if (address > LAST_ADDRESS) {
        const message = `I2C reserves ${hex(address)}. Choose an address up to ${hex(LAST_ADDRESS)}.`;
        throw new CommandError('invalid-argument', message);
      }
      await refuseTaken(port, address, 'Choose a free address.');
      // Read in either case: a board that cannot be read could not be verified once it had moved.
      const stored = await storedAddress(port);
      await move(port, {
        bytes: permanent
          ? [PERMANENT_ADDRESS, address << 1, ...GUARD, port.link.address << 1]
          : [TEMPORARY_ADDRESS, address << 1],
        busyMs: port.setup.delays.eepromMs,
        address,
        stored: permanent ? address : stored,
      });
      return { address, permanent };
    },
  }),
  command({
    name: 'reset',
    description: 'Restarts the board, which returns to its stored address.',
    args: commonArgs.none,
    restarts: true,
    async run({ port }) {
      const address = await storedAddress(port);
      await refuseTaken(
        port,
        address,
        'A reset would return the board there; set a permanent address first.',
      );
      await restart(port, [RESET], address);
      return { address };
    },
  }),
  command({
    name: 'factory-reset',
    description: 'Restores the factory address (0x21), start-up bytes, key map and sign-on message.',
    args: commonArgs.none,
    destructive: true,
    restarts: true,
    async run({ port }) {
      const address = DEFAULT_ADDRESS;
      await refuseTaken(port, address, 'A factory reset would move the board there; move that one first.');
      await restart(port, [FACTORY_RESET, ...GUARD], address);
      return { address };
    },
  }),
];
