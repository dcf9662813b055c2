import type { BusRules } from './rules.js';

export const evdevRules: BusRules<'evdev'> = {
  settings: {},
  readPath(name, model, setting) {
    if (!/^\/\P{C}+$/u.test(name) || /^\/dev\/(i2c|tty|serial|gpio)/.test(name)) {
      setting.fail(
        `${model.name} needs an input device. Give a path that \`lcdhub scan\` lists, under /dev/input/.`,
      );
    }
    return name;
  },
  reportConflicts([first, ...others]) {
    for (const { setting } of others) {
      const named = setting.child(setting.child('bus').given ? 'bus' : 'device');
      named.fail(`${first?.label ?? ''} has this input device. Give each a device of its own.`);
    }
  },
};
