import { Type } from '@sinclair/typebox';
import { CommandError, commandFor, commonArgs, type DeviceCommand } from '../../commands.js';
import { fields } from '../../schema.js';
import type { Bv4618Driver } from './driver.js';
import { debounceValue } from './schemas.js';
import { screenCommands } from './screen-commands.js';

/** The board answers nothing while it pauses, so a longer one would hold up keys and shutdown. */
const LONGEST_PAUSE_MS = 10_000;

const command = commandFor<Bv4618Driver>();

/** The commands that both interfaces have. */
export const sharedCommands: readonly DeviceCommand<Bv4618Driver>[] = [
  command({
    name: 'info',
    description: 'Reads the device ID and the firmware version.',
    args: commonArgs.none,
    run: ({ port }) => port.identify(),
  }),
  command({
    name: 'set-address',
    description: 'Stores the I2C address, which the board takes at its next power-up.',
    args: commonArgs.setAddress,
    destructive: true,
    async run({ port }, { address, permanent }) {
      if (permanent === false) {
        throw new CommandError('not-supported', 'A BV4618 has no temporary address. Leave out `permanent`.');
      }
      return { address, permanent: true, note: await port.storeAddress(address) };
    },
  }),
  command({
    name: 'reset',
    description: 'Restarts the board. From firmware 1.2 this may also erase its stored settings.',
    args: commonArgs.none,
    destructive: true,
    restarts: true,
    run: ({ port }) => port.reset(false),
  }),
  command({
    name: 'factory-reset',
    description: 'Erases the stored address, baud rate and sign-on message.',
    args: commonArgs.none,
    destructive: true,
    restarts: true,
    run: ({ port }) => port.reset(true),
  }),
  command({
    name: 'key-count',
    description: 'Counts the keys in the buffer.',
    args: commonArgs.none,
    reveals: 'presses',
    run: async ({ port }) => ({ count: await port.keyCount() }),
  }),
  command({
    name: 'clear-keys',
    description: 'Empties the key buffer.',
    args: commonArgs.none,
    takesKeys: true,
    run: ({ port }) => port.clearKeys().then(() => undefined),
  }),
  command({
    name: 'set-debounce',
    description: 'Overrides the `debounce` setting until the daemon restarts.',
    args: fields({ value: debounceValue }),
    async run(driver, { value }) {
      await driver.port.send([driver.protocol.debounce(value)]);
      driver.debounce = value;
      return undefined;
    },
  }),
  command({
    name: 'delay',
    description: 'Makes the firmware pause. Painting and key polls wait for it.',
    args: fields({ durationMs: Type.Integer({ minimum: 1, maximum: LONGEST_PAUSE_MS }) }),
    async run({ port, protocol }, { durationMs }) {
      const requests = durationMs >= 1000 ? [protocol.pause(Math.floor(durationMs / 1000), 's')] : [];
      for (let left = durationMs % 1000; left > 0; left -= 255) {
        requests.push(protocol.pause(Math.min(left, 255), 'ms'));
      }
      await port.send(requests);
      return undefined;
    },
  }),
  ...screenCommands,
];
