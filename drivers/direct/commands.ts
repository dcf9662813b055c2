import { hex } from '../bytes.js';
import { CommandError, commandFor, commonArgs, type DeviceCommand } from '../commands.js';
import type { DirectDriver } from './driver.js';

const FUNCTION_SET = 0x20;
const EIGHT_BIT = 0x10;

export function isFunctionSet(byte: number): boolean {
  return (byte & 0xe0) === FUNCTION_SET;
}

/** `instruction`, for a controller that is wired for a bus of this width. */
export function instructionCommand(width: 4 | 8): DeviceCommand<DirectDriver> {
  return commandFor<DirectDriver>()({
    name: 'instruction',
    description: 'Sends one raw instruction to the controller.',
    args: commonArgs.instruction,
    draws: true,
    async run(driver, { byte }) {
      if (isFunctionSet(byte) && (byte & EIGHT_BIT ? 8 : 4) !== width) {
        throw new CommandError(
          'invalid-argument',
          `${hex(byte)} would take the controller out of the ${width}-bit mode that this board needs. ` +
            `Send ${hex(byte ^ EIGHT_BIT)} instead.`,
        );
      }
      await driver.instruction(byte);
      return undefined;
    },
  });
}
