import { Type } from '@sinclair/typebox';
import { CommandError, commandFor, commonArgs, type DeviceCommand } from '../../commands.js';
import { sharedCommands } from '../../families/bv4618/commands.js';
import type { Bv4618Driver } from '../../families/bv4618/driver.js';
import { literals } from '../../families/bv4618/schemas.js';
import type { DdramRun } from '../../families/hd44780/driver.js';
import type { DdramLayout } from '../../families/hd44780/geometry.js';
import { fields } from '../../schema.js';
import { REPLY_CHARACTER } from './replies.js';
import type { SerialInterface } from './serial-interface.js';
import { BAUD_RATES } from './stored-settings.js';

export type SerialDriver = Bv4618Driver<SerialInterface>;

const command = commandFor<SerialDriver>();

const CURSOR_SEQUENCES = { off: '[?25I', underline: '[?25h', blink: '[?25B' };

/** The board stores what is on the glass, up to two lines of sixteen characters. */
function signOnRuns(text: string, geometry: DdramLayout): DdramRun[] {
  const lines = text.split(/\r?\n/);
  const rows = Math.min(geometry.rows, 2);
  const cols = Math.min(geometry.cols, 16);
  if (lines.length > rows || lines.some((line) => line.length > cols || /[^ -~]/.test(line))) {
    throw new CommandError(
      'invalid-argument',
      `A sign-on message on this display is printable ASCII that fits ${cols}x${rows}; break lines with \\n.`,
    );
  }
  return geometry.segments
    .map(({ row, col, length, address }) => ({
      address,
      codes: Buffer.from((lines[row] ?? '').slice(col, col + length)),
    }))
    .filter(({ codes }) => codes.length > 0);
}

export const serialCommands: readonly DeviceCommand<SerialDriver>[] = [
  ...sharedCommands,
  command({
    name: 'set-baud-rate',
    description: 'Stores a fixed baud rate, or "auto", which the board takes at its next power-up.',
    args: fields({ baudRate: literals([...BAUD_RATES, 'auto']) }),
    destructive: true,
    async run({ port }, { baudRate }) {
      await port.stored.storeBaudRate(baudRate);
      const config = baudRate === 'auto' ? 'a baudRate of 9600 or more' : `baudRate: ${baudRate}`;
      return { baudRate, note: `Switch the board's power off and on, and keep ${config} in the config.` };
    },
  }),
  command({
    name: 'set-sign-on',
    description: 'Stores the message that the board shows at power-up. It needs firmware 1.3.',
    args: fields({
      text: Type.String({ maxLength: 34, description: 'Up to two lines of 16 ASCII characters.' }),
    }),
    destructive: true,
    draws: true,
    async run(driver, { text }) {
      const { port, protocol, geometry } = driver;
      port.firmware.require('store a sign-on message');
      const runs = signOnRuns(text, geometry);
      await port.send([protocol.scrolling(false), protocol.clear()]);
      await driver.writeDdram(runs);
      await port.send([protocol.sequence('[?27S', 'eepromMs')]);
      return { note: 'The board shows it only when its baud rate is fixed; see set-baud-rate.' };
    },
  }),
  command({
    name: 'set-ack',
    description: 'Sets the byte that ends the replies of the board, until the daemon restarts.',
    args: fields({ code: Type.Integer({ minimum: 1, maximum: 255 }) }),
    async run({ port }, { code }) {
      if (REPLY_CHARACTER.test(String.fromCharCode(code))) {
        throw new CommandError(
          'invalid-argument',
          'A letter, digit or dot could be part of a reply. Choose another ACK, such as 6.',
        );
      }
      await port.setAck(code);
      return undefined;
    },
  }),
  command({
    name: 'send-ack',
    description: 'Asks the board for its ACK, and says whether it came.',
    args: commonArgs.none,
    run: async ({ port }) => ({ acknowledged: await port.sendAck() }),
  }),
  command({
    name: 'set-auto-line-feed',
    description: 'Chooses whether a carriage return also moves down a line.',
    args: fields({ enabled: Type.Boolean() }),
    run: ({ port, protocol }, { enabled }) =>
      port.send([protocol.sequence(enabled ? '[1d' : '[0d')]).then(() => undefined),
  }),
  command({
    name: 'set-cursor',
    description: "Sets the cursor's style with the firmware's own commands.",
    args: fields({ style: literals(['off', 'underline', 'blink']) }),
    draws: true,
    run: ({ port, protocol }, { style }) =>
      port.send([protocol.sequence(CURSOR_SEQUENCES[style])]).then(() => undefined),
  }),
  command({
    name: 'backspace',
    description: 'Moves the cursor left and erases the character there.',
    args: commonArgs.none,
    draws: true,
    async run(driver) {
      await driver.findCursor();
      await driver.port.send([{ ...driver.protocol.sequence(''), serial: '\b' }]);
      return undefined;
    },
  }),
];
