import type { Clock } from '../../clock.js';
import type { EmulatedChip } from '../../emulator.js';
import type { Bus, BusKind, Wiring } from '../bus.js';
import { I2cBus } from './bus.js';
import { EmulatedMux } from './emulated-wires.js';
import { I2cDev } from './i2c-dev.js';
import { I2cLink } from './link.js';
import { SdaCheck } from './sda-check.js';
import { busClockHz, controllerOf } from './sysfs.js';
import type { I2cTransport } from './transport.js';
import { VirtualI2c } from './virtual.js';

export const STANDARD_HZ = 100_000;

/** An I2C bus that hands out links. */
export class OpenI2cBus extends I2cBus implements Bus<I2cLink> {
  constructor({ bus, busHz }: Wiring, clock: Clock, transport: I2cTransport = new I2cDev(bus)) {
    // Some USB adapters report no missing acknowledgement, so a sound bus could look as if SDA were low.
    const checked = controllerOf(bus).kind === 'usb' ? transport : new SdaCheck(bus, transport, clock);
    super(bus, busHz ?? busClockHz(bus) ?? STANDARD_HZ, checked, clock);
  }

  attach({ address = 0, mux, fallback, hasKeypad }: Wiring): I2cLink {
    const link = new I2cLink(this, { address, mux }, hasKeypad);
    link.relocate(address, fallback);
    return link;
  }
}

export const i2c: BusKind<I2cLink, I2cTransport, EmulatedChip> = {
  open: (wiring, clock, transport = new I2cDev(wiring.bus), tap) =>
    new OpenI2cBus(wiring, clock, tap?.(transport) ?? transport),
  openVirtual({ bus, busHz = STANDARD_HZ, mux }, clock, emulator, fast, tap) {
    const virtual = new VirtualI2c(clock, busHz, fast);
    if (mux) {
      const chip = new EmulatedMux(mux.address);
      chip.channels[mux.channel]?.chips.add(emulator);
      virtual.wires.chips.add(chip);
    } else virtual.wires.chips.add(emulator);
    return new OpenI2cBus({ bus, busHz }, clock, tap?.(virtual) ?? virtual);
  },
};
