import { bv4618Serial } from '../../drivers/boards/bv4618-serial/index.js';
import { bv4618 } from '../../drivers/boards/bv4618/index.js';
import { boardRig } from '../support/board-rig.js';

function starter(board, base = {}) {
  return async (given = {}) => {
    const options = { ...base.options, ...given.options };
    const rig = await boardRig(board, { cols: 20, rows: 4, ...base, ...given, options });
    await rig.init();
    rig.sent.length = 0;
    return rig;
  };
}

/** Each gives an initialised 20x4 display, with nothing yet in `sent`. */
export const startI2c = starter(bv4618);
export const startSerial = starter(bv4618Serial);
export const startUnwired = starter(bv4618Serial, { options: { txWired: false } });

export const readable = [
  ['I2C', startI2c],
  ['serial', startSerial],
];

export const everyInterface = [
  ...readable,
  ['fast I2C', starter(bv4618, { preset: 'fast', clockHz: 400_000 })],
  ['serial at 115200', starter(bv4618Serial, { options: { baudRate: 115_200 } })],
  ['serial without TX', startUnwired],
  ['serial without TX at 115200', starter(bv4618Serial, { options: { txWired: false, baudRate: 115_200 } })],
];

export const trimmed = (rig) => rig.glass().map((line) => line.trimEnd());
export const sentText = (rig) => String.fromCharCode(...rig.sent.flat());

/** Fills every cell with letters that would finish dangerous commands, and gives the glass to expect. */
export async function fill(rig) {
  const { segments, rows } = rig.geometry;
  const lines = Array.from({ length: rows }, () => '');
  const runs = segments.map(({ row, length, address }, index) => {
    const text = 'DJabCBU7@HScs'.repeat(4).slice(index, index + length);
    lines[row] += text;
    return { address, codes: Buffer.from(text) };
  });
  await rig.run(rig.driver.writeDdram(runs));
  return lines;
}
