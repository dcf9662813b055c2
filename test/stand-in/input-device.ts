import type { Socket } from 'node:net';
import type { EmulatedInput, InputEvent } from '../../drivers/bus/evdev/transport.js';
import type { Call, Descriptor, ErrorName, StandInDevice } from './devices-protocol.js';

// From linux/input.h, without direction and size. evdev-client.c holds these numbers to it.
const [GRAB, NAME, ABSOLUTE] = [0x4590, 0x4506, 0x4540];
const [KEY_BITS, RELATIVE_BITS, ABSOLUTE_BITS] = [0x4521, 0x4522, 0x4523];

function recordOf({ type, code, value }: InputEvent, timeBytes: number) {
  const record = Buffer.alloc(timeBytes + 8, 0x55);
  record.writeUInt16LE(type, timeBytes);
  record.writeUInt16LE(code, timeBytes + 2);
  record.writeInt32LE(value, timeBytes + 4);
  return record;
}

/** An input device as the kernel's evdev shows it. */
export class StandInInput implements StandInDevice {
  openError?: ErrorName;
  /** Two `long`s of the reading process. */
  timeBytes = process.arch.endsWith('64') ? 16 : 8;
  /** Who has grabbed it. A test may put anything here, as another program. */
  grabbedBy: unknown;
  /** The events that a login on the console would have got too. */
  readonly ungrabbed: InputEvent[] = [];
  private readonly readers = new Set<Socket>();

  constructor(
    private readonly input: EmulatedInput,
    private readonly name: string,
  ) {
    input.emit = (events) => {
      if (!this.grabbedBy) this.ungrabbed.push(...events);
      for (const reader of this.readers) {
        if ((this.grabbedBy ?? reader) === reader)
          reader.write(Buffer.concat(events.map((event) => recordOf(event, this.timeBytes))));
      }
    };
  }

  open(socket: Socket): Descriptor {
    this.readers.add(socket);
    return {
      ioctl: (call) => this.call(call, socket),
      close: () => {
        this.readers.delete(socket);
        if (this.grabbedBy === socket) this.grabbedBy = undefined;
      },
    };
  }

  private call({ request, value, data }: Call, reader: Socket): ErrorName | undefined {
    const number = request & 0xffff;
    if (number === GRAB) {
      if (value ? this.grabbedBy : this.grabbedBy !== reader) return value ? 'EBUSY' : 'EINVAL';
      this.grabbedBy = value ? reader : undefined;
      return undefined;
    }
    const { keys, relative, absolute } = this.input.controls;
    const axis = absolute.find(({ code }) => number === ABSOLUTE + code);
    const setBits = (codes) => codes.forEach((code) => (data[code >> 3] |= 1 << (code & 7)));
    data.fill(0);
    if (number === NAME) data.write(this.name);
    else if (number === KEY_BITS) setBits(keys);
    else if (number === RELATIVE_BITS) setBits(relative);
    else if (number === ABSOLUTE_BITS) setBits(absolute.map(({ code }) => code));
    else if (axis) [axis.value, axis.min, axis.max].forEach((field, n) => data.writeInt32LE(field, 4 * n));
    else return 'EINVAL';
    return undefined;
  }
}
