import type { Clock } from '../../clock.js';
import type { EmulatedUart } from '../../emulator.js';
import type { Bus, BusKind } from '../bus.js';
import { SerialLink } from './link.js';
import { SerialPortTransport } from './serial-port.js';
import type { SerialTransport } from './transport.js';
import { VirtualSerial } from './virtual.js';

/** A port has one device, whose link closes it. */
function busOf(device: string, transport: SerialTransport, clock: Clock): Bus<SerialLink> {
  const link = new SerialLink(device, transport, clock);
  return { device, scheduler: link.scheduler, attach: () => link, close: () => Promise.resolve() };
}

export const serial: BusKind<SerialLink, SerialTransport, EmulatedUart> = {
  open: ({ bus }, clock, transport = new SerialPortTransport(bus), tap) =>
    busOf(bus, tap?.(transport) ?? transport, clock),
  openVirtual({ bus }, clock, emulator, _fast, tap) {
    const virtual = new VirtualSerial(clock, emulator);
    return busOf(bus, tap?.(virtual) ?? virtual, clock);
  },
};
