import { byVacBoard, type ByVacBoard } from '../../families/byvac/board.js';
import { commands } from '../../families/byvac/commands.js';
import { ByVacDriver } from '../../families/byvac/driver.js';
import type { ByVacVariant } from '../../families/byvac/emulated-traits.js';

export const bv4208: ByVacBoard<ByVacDriver> = {
  ...byVacBoard,
  name: 'bv4208',
  title: 'ByVac BV4208 I2C-LCD IC',
  commands,
  capabilities: () => ({ backlight: true, contrast: false, color: false, keypad: false, heldKeys: false }),
  create: (link, setup) => new ByVacDriver(link, setup),
  async emulate({ options }, address, variant?: ByVacVariant) {
    const { ByVacEmulator } = await import('../../families/byvac/emulator.js');
    return new ByVacEmulator(address, options.invertBacklight, variant);
  },
};
