import { i2cDeviceNamed } from './i2c.js';
import type { BusRules } from './rules.js';

export const serialRules: BusRules<'serial'> = {
  settings: {},
  readPath(name, model, setting) {
    if (i2cDeviceNamed(name) ?? !/^\/\P{C}+$/u.test(name)) {
      setting.fail(`${model.name} needs a serial port. Give its path, such as /dev/ttyUSB0, or virtual.`);
    }
    return name;
  },
  reportConflicts([first, ...others]) {
    for (const { setting } of others) {
      setting.child('bus').fail(`${first?.label ?? ''} has this serial port. Give each a port of its own.`);
    }
  },
};
