import type { Firmware } from '../../families/bv4618/firmware.js';
import { DEVICE_ID } from '../../families/bv4618/protocol.js';
import type { Warnings } from '../../warnings.js';
import type { Line } from './line.js';
import { FIRMWARE, ID_QUERY } from './queries.js';

/** Related boards leave out the dot. */
export async function readVersion(line: Line): Promise<string | undefined> {
  return (await line.askIfKnown(FIRMWARE))?.replace(/^(\d)(\d+)$/, '$1.$2');
}

/** Finds out what a board is, once it answers. */
export async function examine(line: Line, firmware: Firmware, warnings: Warnings): Promise<void> {
  let id = Number(await line.ask(ID_QUERY));
  // Noise can change a digit.
  if (id !== DEVICE_ID) id = Number(await line.ask(ID_QUERY));
  warnings.withdraw('replies');
  if (id !== DEVICE_ID) {
    warnings.raise('id', `The board gives its ID as ${id}, not ${DEVICE_ID}. Check that it is a BV4618.`);
    return;
  }
  warnings.withdraw('id');
  firmware.learn(await readVersion(line));
}
