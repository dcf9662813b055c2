import { Type } from '@sinclair/typebox';
import { hex } from '../../bytes.js';
import { byte, CommandError, commandFor, commonArgs } from '../../commands.js';
import { fields } from '../../schema.js';
import { isSlow, setGlyphAddress } from '../hd44780/instructions.js';
import { addressCommands } from './address-commands.js';
import type { ByVacDriver } from './driver.js';
import { eepromSize, readEeprom, SYSTEM_AREA_BYTES, writeEeprom } from './eeprom.js';
import { messageCommands, refuseEightBitMode, signOnOffset } from './messages.js';
import { READ_CURE, withoutTopBit } from './protocol.js';

const SLEEP = 0x94;
const FIRMWARE_VERSION = 0xa0;

/** The instructions that the firmware sends at power-up (BV4218 section 8). */
const START_UP = { offset: 4, length: 4 };

const isFourBitFunctionSet = (instruction = 0): boolean => instruction >> 4 === 2;

/** 3 and 106 give "3.j". */
function firmwareName([major = 0, minor = 0]: number[]): string {
  const suffix = String.fromCharCode(withoutTopBit(minor));
  return `${withoutTopBit(major)}.${/[a-z\d]/i.test(suffix) ? suffix : withoutTopBit(minor)}`;
}

const command = commandFor<ByVacDriver>();

export const commands = [
  command({
    name: 'info',
    description: 'Reads the firmware version, the size of the EEPROM and the offset of the sign-on message.',
    args: commonArgs.none,
    run: async ({ port }) => ({
      firmware: firmwareName(await port.ask([FIRMWARE_VERSION], 2)),
      eepromBytes: await eepromSize(port),
      signOnOffset: await signOnOffset(port),
    }),
  }),
  command({
    name: 'self-test',
    description: 'Checks the link with the test pattern 1, 2, 3.',
    args: commonArgs.none,
    async run({ port }) {
      const { pattern, problem } = await port.test();
      if (problem) throw new CommandError('verify-failed', `${problem} ${READ_CURE}`);
      return { passed: true, pattern, stuckTopBit: pattern.some((value) => value !== withoutTopBit(value)) };
    },
  }),
  command({
    name: 'instruction',
    description: 'Sends one instruction to the LCD controller.',
    args: commonArgs.instruction,
    draws: true,
    async run(driver, args) {
      refuseEightBitMode(args.byte);
      await driver.port.instruction(args.byte);
      driver.cursorPlaced ||= isSlow(args.byte) || args.byte >= setGlyphAddress(0);
      return undefined;
    },
  }),
  command({
    name: 'read-eeprom',
    description: 'Reads bytes from the EEPROM.',
    args: commonArgs.readEeprom,
    run: async ({ port }, { offset, length }) => ({ offset, data: await readEeprom(port, offset, length) }),
  }),
  command({
    name: 'write-eeprom',
    description: 'Writes bytes to the EEPROM, from offset 16 on, and verifies them.',
    args: commonArgs.writeEeprom,
    destructive: true,
    async run({ port }, { offset, data }) {
      if (offset < SYSTEM_AREA_BYTES) {
        const message = `Offsets below ${SYSTEM_AREA_BYTES} are the board's system area.`;
        throw new CommandError('invalid-argument', `${message} Use set-address or set-start-up-bytes.`);
      }
      await writeEeprom(port, offset, data);
      return { offset, length: data.length };
    },
  }),
  command({
    name: 'read-start-up-bytes',
    description: 'Reads the four instructions that the board sends to the LCD at power-up.',
    args: commonArgs.none,
    run: async ({ port }) => ({ data: await readEeprom(port, START_UP.offset, START_UP.length) }),
  }),
  command({
    name: 'set-start-up-bytes',
    description: 'Stores the four instructions that the board sends to the LCD at power-up.',
    args: fields({
      data: Type.Array(byte, {
        minItems: START_UP.length,
        maxItems: START_UP.length,
        description: 'Function Set, then three more. From the factory: 40, 14, 6, 1.',
      }),
    }),
    destructive: true,
    async run({ port }, { data }) {
      data.forEach(refuseEightBitMode);
      if (!isFourBitFunctionSet(data[0])) {
        const message = 'The first start-up byte must be a Function Set, from 32 to 47; two lines is 40.';
        throw new CommandError('invalid-argument', message);
      }
      // The BV4208's datasheet does not map the system area, so make sure that the layout is the BV4218's.
      const [stored = 0] = await readEeprom(port, START_UP.offset, 1);
      if (!isFourBitFunctionSet(stored)) {
        const message = `Offset ${START_UP.offset} holds ${hex(stored)}, which is no start-up byte.`;
        throw new CommandError('not-supported', `${message} If the EEPROM is damaged, use factory-reset.`);
      }
      await writeEeprom(port, START_UP.offset, data);
      return { data };
    },
  }),
  command({
    name: 'sleep',
    description: 'Puts the board to sleep until the next write, repaint or command. Keys are not polled.',
    args: commonArgs.none,
    draws: true,
    async run({ port }) {
      await port.send([SLEEP]);
      port.asleep = true;
      return undefined;
    },
  }),
  ...messageCommands,
  ...addressCommands,
];
