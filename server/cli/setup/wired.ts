import type { Board } from '../../../drivers/board.js';
import { VIRTUAL, type Wiring } from '../../../drivers/bus/bus.js';
import { hex } from '../../../drivers/bytes.js';
import type { KeypadModel } from '../../../drivers/keypad-model.js';
import type { DisplayConfig } from '../../display/config.js';

/** A display, or a keypad with a connection of its own, as the config describes it. */
export interface Wired extends Wiring {
  /** Such as "hall", or "hall keypad". */
  subject: string;
  role: 'display' | 'keypad';
  /** Where its address is set, such as "displays.hall.address". */
  addressSetting: string;
  /** Such as "20x4 pcf8574 on /dev/i2c-1 at 0x27". */
  description: string;
  model: Board | KeypadModel;
  options: Record<string, unknown>;
  /** A display's timing. */
  preset?: string | undefined;
}

/** What is on each real bus, in the config's order. */
export function byBus(all: readonly Wired[]): [string, Wired[]][] {
  const paths = new Set(all.map(({ bus }) => bus).filter((bus) => bus !== VIRTUAL));
  return [...paths].map((path) => [path, all.filter(({ bus }) => bus === path)]);
}

/** Keypads are numbered only where a display has several. */
export function keypadSubject(id: string, index: number, count: number): string {
  return count > 1 ? `${id} keypad ${index}` : `${id} keypad`;
}

function placeOf({ bus, address, mux }: Wiring): string {
  const at = address === undefined ? '' : ` at ${hex(address)}`;
  return `on ${bus}${at}${mux ? `, channel ${mux.channel} of ${hex(mux.address)}` : ''}`;
}

/** The display, then its keypads. */
export function wiredOf(display: DisplayConfig): Wired[] {
  const { id, board, geometry, keypads } = display;
  const own = keypads.flatMap(({ device }, index): Wired[] => {
    if (!device) return [];
    const subject = keypadSubject(id, index, keypads.length);
    const addressSetting = `displays.${id}.keypad${keypads.length > 1 ? `[${index}]` : ''}.address`;
    const description = `${device.model.name} ${placeOf(device)}`;
    return [{ ...device, role: 'keypad', subject, addressSetting, description }];
  });
  const description = `${geometry.cols}x${geometry.rows} ${board.name} ${placeOf(display)}`;
  const addressSetting = `displays.${id}.address`;
  const names = { subject: id, addressSetting, description };
  return [{ ...display, ...names, model: board, role: 'display', preset: display.timing.preset }, ...own];
}
