import type { Clock } from '../../clock.js';
import type { Bus, BusKind } from '../bus.js';
import { EventDev } from './event-dev.js';
import { EvdevLink } from './link.js';
import type { EmulatedInput, EvdevTransport } from './transport.js';
import { VirtualEvdev } from './virtual.js';

/** An input device is a bus of one, whose link closes it. */
function busOf(device: string, transport: EvdevTransport, clock: Clock): Bus<EvdevLink> {
  const link = new EvdevLink(device, transport, clock);
  return { device, scheduler: link.scheduler, attach: () => link, close: () => Promise.resolve() };
}

export const kind: BusKind<EvdevLink, EvdevTransport, EmulatedInput> = {
  open: ({ bus }, clock, transport = new EventDev(bus), tap) =>
    busOf(bus, tap?.(transport) ?? transport, clock),
  openVirtual({ bus }, clock, emulator, _fast, tap) {
    const virtual = new VirtualEvdev(emulator);
    return busOf(bus, tap?.(virtual) ?? virtual, clock);
  },
};
