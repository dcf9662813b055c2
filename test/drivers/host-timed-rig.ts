import { boardRig } from '../support/board-rig.js';

/** A board after `init`, with nothing yet in `sent`. */
export async function startedRig(board, given = {}) {
  const rig = await boardRig(board, given);
  await rig.init();
  rig.sent.length = 0;
  return {
    ...rig,
    lcd: rig.emulator.lcd,
    async change(changes) {
      const previous = { ...rig.settings };
      await rig.run(rig.driver.apply(Object.assign(rig.settings, changes), previous));
    },
    /** Paints `[address, text]` runs in one call. */
    paintRuns: (...runs) =>
      rig.run(
        rig.driver.writeDdram(
          runs.map(([address, text]) => ({ address, codes: Buffer.from(text, 'latin1') })),
        ),
      ),
    /** Bytes on the bus since the last call, address bytes included. */
    takeBusBytes: () => rig.sent.splice(0).reduce((sum, bytes) => sum + bytes.length + 1, 0),
  };
}
