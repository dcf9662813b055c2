import { findBoard } from '../drivers/registry.js';
import type { Setting } from './setting.js';

const HIGHEST_BIT = 7;

/** The bit that a mask such as 0x10 stands for. */
export function bitOfMask(mask: number): number | undefined {
  const bit = Math.log2(mask);
  return Number.isInteger(bit) && bit >= 0 && bit <= HIGHEST_BIT ? bit : undefined;
}

/** LCDd and many libraries give an expander's pins as masks. This replaces the errors that those have drawn. */
export function explainPinMasks(root: Setting): void {
  for (const display of childrenOf(root.child('displays'))) {
    if (findBoard(driverOf(display))?.bus === 'i2c') explain([display.child('pins')]);
    for (const keypad of display
      .child('keypad')
      .items()
      .filter((one) => driverOf(one) === 'matrix'))
      explain([keypad.child('rowPins'), keypad.child('colPins')]);
  }
}

function driverOf(device: Setting): string {
  const { value } = device.child('driver');
  return typeof value === 'string' ? value.trim().toLowerCase() : '';
}

function numberOf({ value }: Setting): number {
  return typeof value === 'object' ? NaN : Number(value);
}

function childrenOf(setting: Setting): Setting[] {
  if (Array.isArray(setting.value)) return setting.items();
  return setting.given && typeof setting.value === 'object'
    ? setting.entries().map(([, child]) => child)
    : [];
}

function explain(sections: Setting[]): void {
  const pins = sections.flatMap(childrenOf).map((pin) => ({ pin, bit: bitOfMask(numberOf(pin)) }));
  const tooHigh = pins.filter(({ pin, bit }) => bit !== undefined && Number(pin.value) > HIGHEST_BIT);
  // Among masks, 0x01, 0x02 and 0x04 are masks too, although they would pass as numbers.
  const areAllMasks = tooHigh.length > 1 && pins.every(({ bit }) => bit !== undefined);
  for (const { pin, bit = 0 } of areAllMasks ? pins : tooHigh) {
    const earlier = pin.findings.findIndex(({ path }) => path.join('/') === pin.path.join('/'));
    if (earlier >= 0) pin.findings.splice(earlier, 1);
    pin.fail(
      `${String(pin.value)} looks like a mask, but a pin is the number of its bit, from 0 to 7. Write ${bit}.`,
    );
  }
}
