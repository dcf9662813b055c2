import type { Board } from '../../../../drivers/board.js';
import { hex } from '../../../../drivers/bytes.js';
import { boards, findBoard, i2cBoards } from '../../../../drivers/registry.js';
import type { FoundDevice } from '../../../client/index.js';
import { Failure } from '../../failure.js';
import { say, table } from '../../output.js';
import { otherBuses, type ScanResult } from '../scan-bus.js';
import { allAnswer, nothingAnswers } from '../scan.js';
import { choose, interactive } from '../terminal.js';
import { usbDisplays, type UsbDisplay } from '../usb-displays.js';

/** A PCF8574A backpack as it is sold. */
const SECOND_BACKPACK_ADDRESS = 0x3f;
const BACKLIGHT_CHIPS = new Map([
  [0x62, 'grove-v4'],
  [0x30, 'grove-v5'],
  [0x60, 'waveshare'],
]);

export function boardNamed(name: string): Board {
  const board = findBoard(name.toLowerCase());
  if (board) return board;
  const names = boards.map((known) => known.name).join(', ');
  throw new Failure('usage', `There is no driver ${JSON.stringify(name)}. Use one of: ${names}.`);
}

function initLine({ path, driver }: UsbDisplay): string {
  return `There is a ${driver} display on USB. For that one, give --bus ${path}.`;
}

/** The one address that can be the display's; among several, the user's choice. */
export async function pickAddress({ bus, devices }: ScanResult, board: Board | undefined): Promise<number> {
  const [doubt] = allAnswer({ bus, devices });
  if (doubt) throw new Failure('unavailable', `${doubt} Give its --address and --driver.`);
  const free = devices.filter(({ claimed }) => !claimed);
  const likely = free.filter(({ drivers }) => (board ? drivers.includes(board.name) : drivers.length > 0));
  const list = (among: FoundDevice[]): string => among.map((device) => device.hex).join(', ');
  const [first] = likely;
  if (!first) {
    const others = devices.map((device) => `Something answers at ${device.hex}. ${device.note ?? ''}`.trim());
    const cure = free.length > 0 ? ['If that is the display, give its --address and --driver.'] : [];
    throw new Failure(
      'unavailable',
      [nothingAnswers(bus), ...others, ...cure, ...otherBuses(bus), ...usbDisplays().map(initLine)].join(
        '\n',
      ),
    );
  }
  if (likely.length === 1) return first.address;
  const several = `Several boards answer on ${bus}: ${list(likely)}.`;
  if (!interactive) throw new Failure('usage', `${several} Choose the display with --address.`);
  say(several);
  const named = (answer: string): FoundDevice | undefined =>
    likely.find(({ address }) => address === Number.parseInt(answer, 16));
  const answer = await choose('Which is the display?', undefined, (text) =>
    named(text) ? undefined : `Type one of ${list(likely)}.`,
  );
  return (named(answer) ?? first).address;
}

export function backlightChip(devices: readonly FoundDevice[]): string | undefined {
  return devices.map(({ address }) => BACKLIGHT_CHIPS.get(address)).find(Boolean);
}

/**
 * Goes by addresses alone, and only where one board is sold at that address: the wrong driver does harm, as
 * an expander's bytes would change a BV4208's address.
 */
function likelyBoard(address: number, devices: readonly FoundDevice[]): Board | undefined {
  if (address === SECOND_BACKPACK_ADDRESS) return findBoard('pcf8574');
  const soldHere = i2cBoards.filter((board) => board.defaultAddress === address);
  if (soldHere.length === 1) return soldHere[0];
  return backlightChip(devices) ? soldHere.find(({ name }) => name === 'aip31068') : undefined;
}

export async function pickBoard(
  address: number,
  devices: readonly FoundDevice[],
): Promise<{ board: Board; guessed: boolean }> {
  const likely = likelyBoard(address, devices);
  if (likely && !interactive) return { board: likely, guessed: true };
  const usual = i2cBoards.filter((board) => board.usualAddresses.includes(address));
  const offered = usual.length > 0 ? usual : i2cBoards;
  const menu = table(offered.map(({ name, title }) => [`  ${name}`, title]));
  if (!interactive) {
    const cause = `The address ${hex(address)} does not tell which board this is. Name it with --driver:`;
    throw new Failure('usage', [cause, ...menu].join('\n'));
  }
  say(
    `The board at ${hex(address)} may be one of these. The name is on its largest chip, or on the board:`,
    ...menu,
  );
  const answer = await choose('Which driver?', likely?.name, (text) =>
    i2cBoards.some(({ name }) => name === text.toLowerCase())
      ? undefined
      : 'Type a name from the left column.',
  );
  return { board: boardNamed(answer), guessed: false };
}
