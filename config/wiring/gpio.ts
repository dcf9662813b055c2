import { GPIO_HEADER } from '../../drivers/device.js';
import type { BusRules } from './rules.js';

export const gpioRules: BusRules<'gpio'> = {
  settings: {},
  readPath(name, model, setting) {
    if (name.toLowerCase() === GPIO_HEADER) return GPIO_HEADER;
    if (/^gpiochip\d+$/.test(name)) return `/dev/${name}`;
    if (!/^\/\P{C}+$/u.test(name) || /^\/dev\/(i2c|tty|serial|input)/.test(name)) {
      setting.fail(
        `${model.name} needs GPIO pins. Write gpio for a Raspberry Pi's header, a chip such as /dev/gpiochip0, or virtual.`,
      );
    }
    return name;
  },
  reportConflicts(devices) {
    const owners = new Map<number, { device: unknown; label: string; name: string }>();
    for (const device of devices) {
      for (const [name, pins] of Object.entries(device.model.pins(device.options))) {
        const setting = device.setting.at(name.split('.'));
        for (const pin of pins) {
          const owner = owners.get(pin);
          if (!owner) owners.set(pin, { device, label: device.label, name });
          else if (!setting.failed) {
            const where = owner.device === device ? owner.name : `${owner.name} of ${owner.label}`;
            setting.fail(`GPIO ${pin} is already in ${where}. Give each line a pin of its own.`);
          }
        }
      }
    }
  },
};
