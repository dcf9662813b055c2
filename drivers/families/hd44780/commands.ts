import { hex } from '../../bytes.js';
import { CommandError, commandFor, commonArgs, type DeviceCommand } from '../../commands.js';
import type { Driver } from '../../driver.js';

export interface Instructable extends Driver {
  instruction(byte: number): Promise<void>;
}

const FUNCTION_SET = 0x20;
const EIGHT_BIT = 0x10;

export function isFunctionSet(byte: number): boolean {
  return (byte & 0xe0) === FUNCTION_SET;
}

/** `instruction`, for a controller that is wired for a bus of this width, if it has one. */
export function instructionCommand<D extends Instructable>(width?: 4 | 8): DeviceCommand<D> {
  return commandFor<D>()({
    name: 'instruction',
    description: 'Sends one raw instruction to the controller.',
    args: commonArgs.instruction,
    draws: true,
    async run(driver, { byte }) {
      if (width && isFunctionSet(byte) && (byte & EIGHT_BIT ? 8 : 4) !== width) {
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
