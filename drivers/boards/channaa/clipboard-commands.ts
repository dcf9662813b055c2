import type { Static } from '@sinclair/typebox';
import { sameBytes } from '../../bytes.js';
import { CommandError, commandFor } from '../../commands.js';
import { cell, locate, MAX_SPAN, span } from './cells.js';
import type { ChannaaDriver } from './driver.js';
import { Command } from './protocol.js';
import { cursorAddress, ifReadable, readMemory, verify } from './read-back.js';

const BLANK = 0x20;
const MISCOUNTED =
  'On a 16x4, send set-lcd-type first. Otherwise this adapter may count columns differently; write the text instead.';

/** `bytes` are the arguments of Delete and Copy, which count from 1. */
function locateSpan(
  driver: ChannaaDriver,
  args: Static<typeof span>,
): ReturnType<typeof locate> & { bytes: number[] } {
  const place = locate(driver.setup.geometry, args);
  if (place.index >= MAX_SPAN) {
    const message = `The adapter cannot start beyond column ${MAX_SPAN - 1}. Start further left.`;
    throw new CommandError('invalid-argument', message);
  }
  return { ...place, bytes: [place.line + 1, place.index + 1, args.length] };
}

async function wasPasted(driver: ChannaaDriver, address: number, room: number): Promise<boolean | undefined> {
  if (!driver.clipboard) return undefined;
  // After set-entry-mode, the text may have run to the left.
  const expected = driver.clipboard.slice(0, (await cursorAddress(driver)) < address ? 1 : room);
  return sameBytes(await readMemory(driver, 'ddram', address, expected.length), expected);
}

const command = commandFor<ChannaaDriver>();

/** Sources disagree on how the adapter counts the place in a line, so the results are read back. */
export const clipboardCommands = [
  command({
    name: 'delete',
    description: 'Blanks characters in one row.',
    args: span,
    draws: true,
    async run(driver, args) {
      const { index, address, lineLength, bytes } = locateSpan(driver, args);
      const readLine = (): Promise<number[]> => readMemory(driver, 'ddram', address - index, lineLength);
      const expected = (await ifReadable(readLine()))?.fill(BLANK, index, index + args.length);
      await driver.send([Command.delete, ...bytes], 'stringMs');
      const proof = expected
        ? readLine().then((codes) => sameBytes(codes, expected))
        : Promise.resolve(undefined);
      return verify(proof, `The adapter has not blanked exactly those cells. ${MISCOUNTED}`);
    },
  }),
  command({
    name: 'copy',
    description: "Copies characters from one row to the adapter's clipboard.",
    args: span,
    async run(driver, args) {
      const { address, bytes } = locateSpan(driver, args);
      const cursor = await ifReadable(cursorAddress(driver));
      driver.clipboard = await ifReadable(readMemory(driver, 'ddram', address, args.length));
      await driver.send([Command.copy, ...bytes], 'stringMs');
      return cursor === undefined ? undefined : driver.send([Command.setCursor, cursor]);
    },
  }),
  command({
    name: 'paste',
    description: "Writes the adapter's clipboard, starting at a cell.",
    args: cell,
    draws: true,
    async run(driver, args) {
      const { index, address, lineLength } = locate(driver.setup.geometry, args);
      await driver.send([Command.setCursor, address]);
      await driver.send([Command.paste], 'stringMs');
      return verify(
        wasPasted(driver, address, lineLength - index),
        `The copied text has not appeared there. ${MISCOUNTED}`,
      );
    },
  }),
];
