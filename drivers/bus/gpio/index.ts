import type { Clock } from '../../clock.js';
import type { Bus, BusKind } from '../bus.js';
import { Scheduler } from '../scheduler.js';
import type { EmulatedPins } from './emulated-chip.js';
import { GpioDev } from './gpio-dev.js';
import { GpioLink } from './link.js';
import type { GpioTransport } from './transport.js';
import { VirtualGpio } from './virtual.js';

/** Each link holds its own lines, and the chip is open only while they are asked for. */
function busOf(device: string, transport: GpioTransport, clock: Clock): Bus<GpioLink> {
  const scheduler = new Scheduler(device, clock);
  const attach = (): GpioLink => new GpioLink(scheduler, transport, clock);
  return { device, scheduler, attach, close: () => Promise.resolve() };
}

export const kind: BusKind<GpioLink, GpioTransport, EmulatedPins> = {
  open: ({ bus }, clock, transport = new GpioDev(bus), tap) =>
    busOf(bus, tap?.(transport) ?? transport, clock),
  openVirtual({ bus }, clock, emulator, _fast, tap) {
    const virtual = new VirtualGpio(clock);
    virtual.chip.connect(emulator);
    return busOf(bus, tap?.(virtual) ?? virtual, clock);
  },
};
