import { chipPath, withChip } from '../../../../drivers/bus/gpio/chips.js';
import { requireFree } from '../../../../drivers/bus/gpio/gpio-dev.js';
import type { DisplayConfig } from '../../../display/config.js';
import { opens, problemOf, type Finding } from './finding.js';

/** Asks whether the pins are free, and takes none. */
export async function checkGpio(bus: string, displays: readonly DisplayConfig[]): Promise<Finding[]> {
  try {
    const path = await chipPath(bus);
    const pins = displays.flatMap(({ board, options }) =>
      board.bus === 'gpio' ? Object.values(board.pins(options)).flat() : [],
    );
    await withChip(path, (chip) => {
      requireFree(chip, path, pins);
    });
    return [opens(path)];
  } catch (error) {
    return [problemOf(bus, error)];
  }
}
