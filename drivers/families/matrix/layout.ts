import type { SettingProblem } from '../../device.js';
import type { KeyMap } from '../../keypad.js';

/** Rows by columns, as these keypads are sold. */
const NAMES: Record<string, string | undefined> = { '4x4': '123A456B789C*0#D', '4x3': '123456789*0#' };

/** A key's code counts along the rows from 0. Only the usual two sizes have names. */
export function matrixKeyMap(rows: number, cols: number): KeyMap {
  return Object.fromEntries(Array.from(NAMES[`${rows}x${cols}`] ?? '').entries());
}

/** Reports each pin that an earlier entry already has. The keys are the settings' names. */
export function repeatedPins(pins: Readonly<Record<string, readonly number[]>>): SettingProblem[] {
  const owners = new Map<number, string>();
  return Object.entries(pins).flatMap(([setting, list]) =>
    list.flatMap((pin) => {
      const owner = owners.get(pin);
      owners.set(pin, owner ?? setting);
      return owner === undefined
        ? []
        : { setting, message: `pin ${pin} is already in ${owner}. Give each line its own.` };
    }),
  );
}
