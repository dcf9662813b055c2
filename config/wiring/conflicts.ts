import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { collide, type Place } from '../../drivers/bus/i2c/bus.js';
import { hex } from '../../drivers/bytes.js';
import type { DisplayConfig } from '../config.js';
import type { Setting } from '../setting.js';
import { VIRTUAL } from './i2c.js';

interface Entry {
  display: DisplayConfig;
  setting: Setting;
}

interface Chip extends Place {
  label: string;
  isMux: boolean;
  setting: Setting;
}

/** Reports on the later of two displays that cannot both be where they say. */
export function reportConflicts(entries: readonly Entry[]): void {
  const buses = new Map<string, Entry[]>();
  for (const entry of entries) {
    if (['bus', 'address', 'mux'].some((key) => entry.setting.child(key).failed)) continue;
    const { bus, id } = entry.display;
    const device = bus === VIRTUAL ? `${VIRTUAL} ${id}` : deviceAt(bus);
    buses.set(device, [...(buses.get(device) ?? []), entry]);
  }
  for (const tenants of buses.values()) {
    checkSharing(tenants);
    checkAddresses(tenants.flatMap(chipsOf));
  }
}

/** /dev/serial0 and /dev/serial/by-id/... are links to other names for a port. */
function deviceAt(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

function checkSharing(tenants: readonly Entry[]): void {
  const first = tenants[0]?.display;
  const clocked = tenants.find(({ display }) => display.busHz !== undefined)?.display;
  for (const { display, setting } of tenants) {
    if (first && display !== first && display.board.bus === 'serial') {
      setting.child('bus').fail(`display ${first.id} has this serial port. Give each a port of its own.`);
    }
    if (!clocked) continue;
    // A bus has one clock, whichever of its displays states it.
    display.busHz ??= clocked.busHz;
    if (display.busHz !== clocked.busHz) {
      setting.child('busHz').fail(`display ${clocked.id} gives this bus another clock. Make them agree.`);
    }
  }
}

function chipsOf({ display, setting }: Entry): Chip[] {
  const { id, board, address, mux, options } = display;
  if (board.bus !== 'i2c' || address === undefined) return [];
  const own = { mux, isMux: false, setting: setting.child('address') };
  const label = `the multiplexer of display ${id}`;
  return [
    ...(mux ? [{ address: mux.address, isMux: true, label, setting: setting.child('mux') }] : []),
    { ...own, address, label: `display ${id}` },
    ...(board.extraAddresses?.(options) ?? []).map((extra) => ({
      ...own,
      address: extra,
      label: `another chip on the board of display ${id}`,
    })),
  ];
}

function checkAddresses(chips: readonly Chip[]): void {
  chips.forEach((chip, index) => {
    const other = chips.slice(0, index).find((it) => collide(it, chip) && !(it.isMux && chip.isMux));
    if (!other || chip.setting.failed) return;
    const cure =
      chip.isMux || other.isMux ? 'another bus' : 'another bus, or each to its own multiplexer channel';
    chip.setting.fail(
      `${chip.label} and ${other.label} are both at ${hex(chip.address)}. Move one to another address or ${cure}.`,
    );
  });
}
