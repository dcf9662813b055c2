import type { MuxChannel } from './bus/bus.js';
import { BusError } from './bus/error.js';
import type { I2cBus, Place } from './bus/i2c/bus.js';
import type { Presence } from './bus/i2c/transport.js';
import { hex } from './bytes.js';
import { i2cBoards } from './registry.js';

export interface ScannedDevice {
  address: number;
  hex: string;
  /** A kernel driver holds the address. */
  claimed: boolean;
  /** Going by the address alone, the most common first. */
  drivers: string[];
  note?: string;
}

/** Below it are the general call and other reserved addresses. */
const FIRST_ADDRESS = 0x08;
/** Past the usual 0x77, because the Channaa adapter sits here. */
const LAST_ADDRESS = 0x7f;

const MATRIX = 'May be a keypad, with the keypad driver matrix.';

const OTHER_CHIPS = [
  { from: 0x20, to: 0x26, note: MATRIX },
  { from: 0x30, to: 0x30, note: 'May be the backlight of a Grove RGB LCD (version 5).' },
  { from: 0x38, to: 0x3b, note: MATRIX },
  {
    from: 0x3c,
    to: 0x3d,
    note: 'Is usually an OLED. One of 0.96 inches is mostly an ssd1306, and one of 1.3 an sh1106.',
  },
  { from: 0x60, to: 0x60, note: 'May be the backlight of a Waveshare LCD1602 RGB.' },
  { from: 0x62, to: 0x62, note: 'May be the backlight of a Grove RGB LCD (before version 5).' },
  { from: 0x70, to: 0x77, note: 'May be a TCA9548A multiplexer; if so, scan its channels too.' },
];

/**
 * What answers on a bus, or with one multiplexer channel connected. Only that multiplexer is sent data. A place
 * that `isInUse` is listed without a probe, which could land between a request to its board and the reply.
 */
export async function scanBus(
  bus: I2cBus,
  mux?: MuxChannel,
  isInUse: (place: Place) => boolean = () => false,
): Promise<ScannedDevice[]> {
  const probe = async (place: Place): Promise<Presence> => (isInUse(place) ? 'present' : bus.look(place));
  if (mux && (await probe({ address: mux.address })) === 'absent') {
    throw new BusError(
      'no-answer',
      `No multiplexer answers at ${hex(mux.address)} on ${bus.device}.`,
      'Scan the bus without a channel to find its address.',
    );
  }
  const found: ScannedDevice[] = [];
  for (let address = FIRST_ADDRESS; address <= LAST_ADDRESS; address++) {
    const presence = await probe({ address, mux });
    if (presence !== 'absent') found.push(describe(address, presence === 'claimed'));
  }
  // The multiplexer is among them, so a probe of the main bus follows, which leaves the channel disconnected.
  for (const sighting of mux ? found : []) {
    if ((await probe({ address: sighting.address })) === 'present') {
      sighting.note = 'Is on the main bus, so it answers on every channel.';
    }
  }
  return found;
}

function describe(address: number, claimed: boolean): ScannedDevice {
  const drivers = i2cBoards
    .filter((board) => board.usualAddresses.includes(address))
    .map((board) => board.name);
  const note = claimed
    ? 'A kernel driver holds this address, so lcdhub cannot use it.'
    : OTHER_CHIPS.find(({ from, to }) => address >= from && address <= to)?.note;
  return { address, hex: hex(address), claimed, drivers, ...(note && { note }) };
}
