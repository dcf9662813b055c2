import { Type, type TInteger, type TObject } from '@sinclair/typebox';
import { CommandError, commandFor, type DeviceCommand } from '../../commands.js';
import { instructionCommand } from '../../families/hd44780/commands.js';
import { fields } from '../../schema.js';
import type { St7032 } from './driver.js';
import { BOOSTER_MAX_VOLTS, ICON_ADDRESSES, type Registers } from './registers.js';

const command = commandFor<St7032>();

const upTo = (maximum: number, description: string): TInteger =>
  Type.Integer({ minimum: 0, maximum, description });
const on = Type.Boolean({ description: 'True for on, false for off.' });
const direction = Type.Union([Type.Literal('left'), Type.Literal('right')]);

/** A command that sets registers, which then outlast repairs. */
function tuning<Args extends TObject>(
  row: Omit<DeviceCommand<St7032, Args>, 'run'>,
  changes: (args: Parameters<DeviceCommand<St7032, Args>['run']>[1]) => Partial<Registers>,
): DeviceCommand<St7032> {
  return command<Args>({
    ...row,
    async run(driver, args) {
      await driver.tune(changes(args));
      return undefined;
    },
  });
}

/** Cursor or Display Shift; `instruction` is its leftward form. */
function shifting(name: string, description: string, instruction: number): DeviceCommand<St7032> {
  return command({
    name,
    description,
    args: fields({
      direction,
      cells: Type.Optional(Type.Integer({ minimum: 1, maximum: 80, description: 'How far; 1 if left out.' })),
    }),
    draws: true,
    async run(driver, { direction, cells = 1 }) {
      await driver.sendNormal(
        new Array<number>(cells).fill(instruction | (direction === 'right' ? 0x04 : 0)),
      );
      return undefined;
    },
  });
}

export const commands: DeviceCommand<St7032>[] = [
  tuning(
    {
      name: 'contrast',
      description: 'Sets the contrast, as the setting of that name does.',
      args: fields({ value: upTo(63, 'Higher is darker.') }),
      settings: ({ value }) => ({ contrast: value }),
    },
    ({ value }) => ({ contrast: value }),
  ),
  tuning(
    {
      name: 'booster',
      description: `Switches the voltage booster. It is refused above a supply of ${BOOSTER_MAX_VOLTS} V.`,
      args: fields({ on }),
    },
    ({ on }) => ({ booster: on }),
  ),
  tuning(
    {
      name: 'follower',
      description: 'Switches the voltage follower that drives the glass, and sets its gain.',
      args: fields({ on, ratio: Type.Optional(upTo(7, 'Rab2 to Rab0; 4 at first. Higher is darker.')) }),
    },
    ({ on, ratio }) => ({ follower: on, ...(ratio !== undefined && { ratio }) }),
  ),
  tuning(
    {
      name: 'bias',
      description: 'Sets the LCD bias, which is 1/5 at first.',
      args: fields({ ratio: Type.Union([Type.Literal('1/4'), Type.Literal('1/5')]) }),
    },
    ({ ratio }) => ({ bias: ratio }),
  ),
  tuning(
    {
      name: 'oscillator',
      description: 'Trims the internal oscillator, and with it the frame rate.',
      args: fields({ frequency: upTo(7, 'F2 to F0; 4 at first. Higher is faster.') }),
    },
    ({ frequency }) => ({ frequency }),
  ),
  tuning(
    {
      name: 'icons',
      description: 'Shows or hides the icons, on a panel that has any.',
      args: fields({ on }),
    },
    ({ on }) => ({ icons: on }),
  ),
  command({
    name: 'write-icons',
    description: 'Writes icon RAM. Which bit is which icon depends on the panel.',
    args: fields({
      offset: upTo(ICON_ADDRESSES - 1, 'The first icon address.'),
      data: Type.Array(upTo(31, 'Five icons.'), { minItems: 1, maxItems: ICON_ADDRESSES }),
    }),
    async run(driver, { offset, data }) {
      if (offset + data.length > ICON_ADDRESSES) {
        throw new CommandError(
          'invalid-argument',
          `Icon RAM has ${ICON_ADDRESSES} addresses, so send at most ${ICON_ADDRESSES - offset} values ` +
            `from offset ${offset}.`,
        );
      }
      await driver.writeIcons(offset, data);
      return undefined;
    },
  }),
  command({
    name: 'double-height',
    description: 'Shows the first row at double height, in place of both rows.',
    args: fields({ on }),
    draws: true,
    async run(driver, { on }) {
      await driver.setDoubleHeight(on);
      return undefined;
    },
  }),
  shifting('shift-display', 'Moves everything on the glass sideways.', 0x18),
  shifting('shift-cursor', 'Moves the cursor sideways.', 0x10),
  command({
    name: 'entry-mode',
    description: 'Sets which way the cursor moves after a character, and whether the display shifts.',
    args: fields({ direction, shift: Type.Optional(Type.Boolean({ description: 'False if left out.' })) }),
    draws: true,
    async run(driver, { direction, shift }) {
      await driver.instruction(0x04 | (direction === 'right' ? 0x02 : 0) | (shift ? 0x01 : 0));
      return undefined;
    },
  }),
  instructionCommand(8),
];
