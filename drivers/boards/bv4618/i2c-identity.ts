import type { Firmware } from '../../families/bv4618/firmware.js';
import { DEVICE_ID } from '../../families/bv4618/protocol.js';
import { REFUSES_READS, type Doubt } from '../../families/byvac/handshake.js';
import { STRETCHING_CURE } from '../../families/byvac/pace.js';
import { idOf, QUERY, small, type I2cQueries } from './i2c-queries.js';

/** Reads the version and then the ID. In that order, a right ID also shows that no older reply was queued. */
export async function examine(queries: I2cQueries, firmware: Firmware): Promise<Doubt | undefined> {
  const readVersion = async (): Promise<string> =>
    small((await queries.askIfReadable(QUERY.firmware, 2)) ?? []).join('.');
  const version = await readVersion();
  const id = await queries.askIfReadable(QUERY.id, 2);
  if (!id) return REFUSES_READS;
  if (idOf(id) === DEVICE_ID) {
    // A read that failed may have used the first reply up.
    firmware.learn(/^\d\./.test(version) ? version : await readVersion());
    return undefined;
  }
  await queries.readOffStale();
  // A spoiled reply begins with a 1, and a chip that is no ByVac tends to give one byte over and over.
  const [high = 0, low] = id;
  const readable = high < 0x80 && high !== low;
  const message =
    `The board gives its ID as ${idOf(id)}, not ${DEVICE_ID}, so it gets the safe delays` +
    `${readable ? '' : ' and its keys are not read'}. Check the driver and the address, and try \`timing: { margin: 3 }\`. ` +
    STRETCHING_CURE;
  return { message, readable };
}
