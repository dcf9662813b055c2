import { collide, type Place } from '../../drivers/bus/i2c/bus.js';
import { hex } from '../../drivers/bytes.js';
import type { Setting } from '../setting.js';
import type { WiredDevice } from './rules.js';

interface Chip extends Place {
  label: string;
  isMux: boolean;
  setting: Setting;
}

export function reportI2cConflicts(devices: readonly WiredDevice<'i2c'>[]): void {
  checkClock(devices);
  checkAddresses(devices.flatMap(chipsOf));
}

/** A bus has one clock, whichever of its devices states it. */
function checkClock(devices: readonly WiredDevice[]): void {
  const clocked = devices.find(({ wiring }) => wiring.busHz !== undefined);
  if (!clocked) return;
  for (const { wiring, setting } of devices) {
    wiring.busHz ??= clocked.wiring.busHz;
    if (wiring.busHz !== clocked.wiring.busHz) {
      setting.child('busHz').fail(`${clocked.label} gives this bus another clock. Make them agree.`);
    }
  }
}

function chipsOf({ label, model, options, wiring, setting }: WiredDevice<'i2c'>): Chip[] {
  const { address = model.defaultAddress, mux } = wiring;
  const own = { mux, isMux: false, setting: setting.child('address') };
  const ofMux = { isMux: true, label: `the multiplexer of ${label}`, setting: setting.child('mux') };
  return [
    ...(mux ? [{ ...ofMux, address: mux.address }] : []),
    { ...own, address, label },
    ...(model.extraAddresses?.(options) ?? []).map((extra) => ({
      ...own,
      address: extra,
      label: `another chip on the board of ${label}`,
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
