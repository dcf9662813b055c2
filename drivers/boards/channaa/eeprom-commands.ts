import { Type } from '@sinclair/typebox';
import { hex, sameBytes } from '../../bytes.js';
import { CommandError, commandFor, commonArgs, type CommandResult } from '../../commands.js';
import { fields } from '../../schema.js';
import type { ChannaaDriver } from './driver.js';
import { addressProblem, Command } from './protocol.js';
import { readMemory, verify } from './read-back.js';

/** The EEPROM cannot be read, but the dots can, before they go into it. */
async function loadGlyph(driver: ChannaaDriver, slot: number, rows: number[]): Promise<CommandResult> {
  await driver.defineGlyph(slot, rows);
  const loaded = readMemory(driver, 'cgram', slot * 8, 8).then((read) =>
    sameBytes(
      read.map((row) => row & 0x1f),
      rows,
    ),
  );
  return verify(loaded, 'The dots did not reach the display, so nothing was stored. Run self-test.');
}

const command = commandFor<ChannaaDriver>();

/** The commands that write the adapter's EEPROM, or that its manual leaves in doubt. */
export const eepromCommands = [
  command({
    name: 'set-address',
    description: 'Moves the adapter to another odd address, for good.',
    args: commonArgs.setAddress,
    destructive: true,
    async run(driver, { address, permanent = true }) {
      const { link } = driver;
      const problem = permanent
        ? addressProblem(address)
        : 'a Channaa adapter always stores its address; send `permanent: true`';
      if (problem) throw new CommandError('invalid-argument', `Cannot move to ${hex(address)}: ${problem}.`);
      if (address === link.address) return { address, permanent };
      if (await link.isTaken(address)) {
        throw new CommandError('address-in-use', `${hex(address)} is taken. Choose a free odd address.`);
      }
      // Until the adapter is seen to have moved, it may yet do so when it next starts.
      link.relocate(link.address, address);
      await driver.send([Command.writeSlvAdr, address << 1], 'eepromMs');
      await link.settled();
      if (!(await link.isTaken(address))) {
        const message = `The adapter does not answer at ${hex(address)} yet.`;
        throw new CommandError(
          'verify-failed',
          `${message} Power-cycle it; the display follows if it moves.`,
        );
      }
      link.relocate(address);
      return { address, permanent };
    },
  }),
  command({
    name: 'set-function',
    description: 'Sets the lines and the font that the adapter gives the LCD, now and at power-up.',
    args: fields({
      lines: Type.Integer({ minimum: 1, maximum: 2, description: 'A display with four rows has 2.' }),
      tallFont: Type.Optional(Type.Boolean({ description: '5x10 dots, on one line only.' })),
    }),
    destructive: true,
    draws: true,
    async run(driver, { lines, tallFont }) {
      if (tallFont && lines === 2) {
        throw new CommandError('invalid-argument', 'The LCD has no tall font on two lines. Use `lines: 1`.');
      }
      const instruction = 0x30 | (lines === 2 ? 0x08 : 0) | (tallFont ? 0x04 : 0);
      return driver.send([Command.setFunction, instruction], 'eepromMs');
    },
  }),
  command({
    name: 'set-lcd-type',
    description: 'Tells the adapter where rows 2 and 3 start, for delete and copy.',
    args: fields({
      cols: Type.Union([Type.Literal(16), Type.Literal(20)], { description: 'It is delivered set to 20.' }),
    }),
    destructive: true,
    run: (driver, { cols }) => driver.send([Command.lcdType, Number(cols === 20)], 'eepromMs'),
  }),
  command({
    name: 'save-settings',
    description: 'Stores the function, entry mode, power and cursor style for the next power-up.',
    args: commonArgs.none,
    destructive: true,
    run: (driver) => driver.send([Command.saveLcdIni], 'eepromMs'),
  }),
  command({
    name: 'save-glyph',
    description: 'Stores a custom character, which the adapter loads at power-up.',
    args: fields({
      slot: Type.Integer({ minimum: 0, maximum: 7, description: 'Its character code.' }),
      rows: Type.Optional(
        Type.Array(Type.Integer({ minimum: 0, maximum: 31 }), {
          minItems: 8,
          maxItems: 8,
          description: 'Loads these dots first. Without them, what is in the slot is stored.',
        }),
      ),
    }),
    destructive: true,
    draws: true,
    async run(driver, { slot, rows }) {
      const result = rows && (await loadGlyph(driver, slot, rows));
      await driver.send([Command.saveUserDefChr, slot], 'eepromMs');
      return result;
    },
  }),
];
