import { VIRTUAL, type Wiring } from '../../drivers/bus/bus.js';
import { GPIO_HEADER, type Model } from '../../drivers/device.js';
import { boards, keypadModels } from '../../drivers/registry.js';
import { fields } from '../../drivers/schema.js';
import { listOf } from '../../server/validation/wording.js';
import type { Setting } from '../setting.js';
import type { WiredDevice } from './rules.js';

/** The header's pins that a bus takes. */
const BUS_PINS: Record<string, number[] | undefined> = {
  '/dev/i2c-1': [2, 3],
  '/dev/serial0': [14, 15],
  '/dev/ttyAMA0': [14, 15],
  '/dev/ttyS0': [14, 15],
};

export function requireInterruptLine({ name, hasInterruptLine }: Model, keypad: Setting): void {
  const setting = keypad.child('interruptPin');
  if (hasInterruptLine || !setting.given || setting.failed) return;
  const others = [...boards, ...keypadModels].filter((model) => model.hasInterruptLine);
  const names = listOf(
    others.map((model) => model.name),
    'or',
  );
  setting.fail(`this ${name} keypad has no interrupt line. Remove the setting, which is for ${names}.`);
}

/** A keypad's interrupt line as a device on the header, so that its pin is checked like any other. */
export function interruptDevice(
  pin: number,
  label: string,
  { bus }: Wiring,
  keypad: Setting,
): WiredDevice<'gpio'> {
  if (BUS_PINS[bus]?.includes(pin))
    keypad.child('interruptPin').fail(`GPIO ${pin} is a line of ${bus}. Use a free pin, such as 4.`);
  return {
    label,
    model: {
      name: 'interrupt',
      title: 'Interrupt line',
      bus: 'gpio',
      options: fields({}),
      pins: () => ({ interruptPin: [pin] }),
    },
    options: {},
    wiring: { bus: bus === VIRTUAL ? VIRTUAL : GPIO_HEADER },
    setting: keypad,
  };
}
