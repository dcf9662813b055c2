import { hex, sameBytes, type Bytes } from '../../bytes.js';
import { CommandError } from '../../commands.js';
import { MAX_DATA_BYTES, READ_CURE, withoutTopBit, type ByVacProtocol } from './protocol.js';

const READ_EEPROM = 0x90;
const WRITE_EEPROM = 0x91;
const CONFIRM_WRITE = 0x92;
const END_OF_EEPROM = 0x93;

/** The board's address and start-up bytes are among these. */
export const SYSTEM_AREA_BYTES = 16;
/** Offsets are one byte. */
const MAX_EEPROM_BYTES = 256;
/** A byte takes a few milliseconds. */
const WRITE_TIMEOUT_MS = 500;

const hasTopBit = (byte: number): boolean => byte !== withoutTopBit(byte);

/** Asks the board where it keeps `what`, in order to write there. */
export async function writableOffset(port: ByVacProtocol, command: number, what: string): Promise<number> {
  const topBitStuck = await firstTopBitStuck(port);
  const [reply = 0] = await port.ask([command], 1);
  const offset = topBitStuck ? withoutTopBit(reply) : reply;
  // The idle line reads as 0xFF.
  if (offset >= SYSTEM_AREA_BYTES && reply !== 0xff) return offset;
  const cause =
    reply === 0xff
      ? `The board does not say where it keeps its ${what}`
      : `The board puts its ${what} at offset ${offset}, among its own settings below ${SYSTEM_AREA_BYTES}`;
  throw new CommandError(
    'not-supported',
    `${cause}, so nothing was written. Run self-test to check the link.`,
  );
}

export async function eepromSize(port: ByVacProtocol): Promise<number> {
  const [last = 0] = await port.ask([END_OF_EEPROM], 1);
  return last + 1;
}

/** The 7-bit address that the board takes at power-up. */
export async function storedAddress(port: ByVacProtocol): Promise<number> {
  const [address = 0] = await readEeprom(port, 0, 1);
  return address >> 1;
}

export function refuseBeyondEnd(offset: number, length: number, size = MAX_EEPROM_BYTES): void {
  if (offset + length <= size) return;
  const message = `${length} bytes from offset ${offset} pass the EEPROM's last offset, ${size - 1}.`;
  throw new CommandError('invalid-argument', `${message} Use a lower offset or fewer bytes.`);
}

export async function readEeprom(port: ByVacProtocol, offset: number, length: number): Promise<number[]> {
  refuseBeyondEnd(offset, length);
  const topBitStuck = await firstTopBitStuck(port);
  refuseBeyondEnd(offset, length, await eepromSize(port));
  await awaitWrite(port);

  // Each read starts a byte early, so that a stuck top bit spoils only a byte that is thrown away.
  const data: number[] = [];
  while (data.length < length) {
    const spare = Math.min(offset + data.length, 1);
    const count = Math.min(length - data.length + spare, MAX_DATA_BYTES);
    data.push(...(await port.ask([READ_EEPROM, offset + data.length - spare], count)).slice(spare));
  }
  if (offset === 0 && topBitStuck) {
    // Nothing comes before the address byte, so its top bit is taken from where the board is known to start.
    const { address, fallback = address } = port.link;
    data[0] = withoutTopBit(data[0] ?? 0) | ((fallback << 1) & 0x80);
  }
  return data;
}

/** Writes the bytes that differ, one at a time as ByVac's own library does, and reads them back. */
export async function writeEeprom(port: ByVacProtocol, offset: number, data: Bytes): Promise<void> {
  const before = await readEeprom(port, offset, data.length);
  for (const [index, byte] of data.entries()) {
    if (byte === before[index]) continue;
    await port.send([WRITE_EEPROM, offset + index, byte], port.setup.delays.eepromMs);
    await awaitWrite(port);
  }
  const after = await readEeprom(port, offset, data.length);
  const wrong = after.findIndex((byte, index) => byte !== data[index]);
  if (wrong >= 0) {
    const message = `Offset ${offset + wrong} of the EEPROM reads back as ${hex(after[wrong] ?? 0)}.`;
    throw new CommandError('verify-failed', `${message} Check the board's supply, and write again.`);
  }
}

/** Refuses a bus that spoils more of a reply than that one bit: EEPROM bytes need all eight. */
async function firstTopBitStuck(port: ByVacProtocol): Promise<boolean> {
  const { pattern, problem } = await port.test();
  const [first, ...rest] = pattern.map(hasTopBit);
  if (!problem && !rest.includes(true)) return first === true;
  // Without the test, nothing shows whether that bit sticks, so it is taken to.
  if (await readsSoundly(port)) return true;
  const cause = problem ?? 'This bus sets the top bit of every byte that it reads.';
  throw new CommandError('verify-failed', `${cause} ${READ_CURE}`);
}

/** For a board without the test: two reads of the system area, a byte apart, agree and are not all alike. */
async function readsSoundly(port: ByVacProtocol): Promise<boolean> {
  const one = (await port.ask([READ_EEPROM, 0], SYSTEM_AREA_BYTES)).slice(2);
  const other = (await port.ask([READ_EEPROM, 1], SYSTEM_AREA_BYTES - 1)).slice(1);
  return sameBytes(one, other) && new Set(one).size > 1 && !one.every(hasTopBit);
}

async function awaitWrite(port: ByVacProtocol): Promise<void> {
  const { clock } = port.setup;
  const deadline = clock.now() + WRITE_TIMEOUT_MS;
  while ((await port.askSmall(CONFIRM_WRITE)) !== 0) {
    if (clock.now() > deadline) {
      const message = `The EEPROM is still busy after ${WRITE_TIMEOUT_MS} ms.`;
      throw new CommandError('verify-failed', `${message} Power-cycle the board, and try again.`);
    }
  }
}
