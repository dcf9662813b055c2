import { BusError } from '../../drivers/bus/error.js';
import { EmulatedController } from '../../drivers/families/hd44780/emulated-controller.js';

const below = (random, limit) => Math.floor(random() * limit);

/** What noise does to any controller, without a bus error. */
const controllerFaults = {
  'scrambled cells': (lcd, random) => {
    for (let n = 1 + below(random, 40); n > 0; n--) lcd.ddram[below(random, 0x68)] = below(random, 256);
  },
  'scrambled glyphs': (lcd, random) => lcd.cgram.forEach((_, i) => (lcd.cgram[i] = below(random, 32))),
  'display shifted': (lcd, random) => (lcd.shift = 1 + below(random, 39)),
  'entry mode altered': (lcd, random) => lcd.write(false, [0x04, 0x05, 0x07][below(random, 3)]),
  'display control altered': (lcd, random) => lcd.write(false, 0x08 + below(random, 8)),
  'line mode altered': (lcd) => (lcd.twoLine = !lcd.twoLine),
  'address in CGRAM': (lcd, random) => lcd.write(false, 0x40 + below(random, 64)),
  'panel power dip': (lcd) => lcd.powerOn(),
};

/** Every fault that applies to this emulator, by name. */
export function faultsOf(emulator) {
  const shared = Object.entries(emulator.lcd instanceof EmulatedController ? controllerFaults : {}).map(
    ([name, fault]) => [name, (random) => fault(emulator.lcd, random)],
  );
  return {
    ...Object.fromEntries(shared),
    'board power cycle': () => emulator.powerCycle(),
    ...emulator.faults,
  };
}

export const noAnswer = () => new BusError('no-answer', 'Nothing answers.', 'Check the cable.');

/**
 * Lets `judge` spoil transfers on an I2C bus or a serial line. It is given `{ bytes }` for a write and
 * `{ read: true }` for a read or a serial reply. It gives how many bytes get across before the transfer
 * fails, or undefined to leave it alone. Gives the function that ends the trouble.
 */
export function spoil(transport, judge) {
  const { write, read, board } = transport;
  transport.write = async (...args) => {
    const bytes = args.pop();
    const arrived = judge({ bytes, address: args[0] });
    if (arrived !== 0) await write.call(transport, ...args, bytes.subarray(0, arrived));
    if (arrived !== undefined) throw noAnswer();
  };
  transport.read = async (address, length) => {
    const arrived = judge({ read: true, address });
    const reply = arrived === 0 ? undefined : await read.call(transport, address, length);
    if (arrived !== undefined) throw noAnswer();
    return reply;
  };
  // Opening the port again replaces `transmit`.
  let transmit = board?.transmit;
  const reply = (bytes) => judge({ read: true, bytes }) === undefined && transmit(bytes);
  const line = { configurable: true, get: () => reply, set: (next) => (transmit = next) };
  if (board) Object.defineProperty(board, 'transmit', line);
  return () => (judge = () => undefined);
}

/** Spoils the first transfer that `matches`, and gives whether it has come. */
export function spoilOnce(transport, matches, arrived = 0) {
  let done = false;
  spoil(transport, (transfer) => (!done && (done = matches(transfer)) ? arrived : undefined));
  return () => done;
}

/** What each kind of noise does to a transfer that it hits. A serial reply cannot go unacknowledged. */
export const NOISE = {
  'unacknowledged addresses': ({ read, bytes }) => (read && bytes ? undefined : 0),
  'writes cut short': ({ read, bytes }, random) => (read ? undefined : below(random, bytes.length + 1)),
  'replies lost': ({ read }) => (read ? Infinity : undefined),
};
