/** The top two bits of a packet's type. The other six are its code. */
export const KIND = { mask: 0xc0, command: 0x00, reply: 0x40, report: 0x80, error: 0xc0 };

/** Type, length and CRC. */
export const FRAME_BYTES = 4;
/** No reply to a command of ours, and no report, has more data. */
const LONGEST_DATA = 22;

export interface Packet {
  type: number;
  data: number[];
}

/** CRC-16/X-25. */
export function crc16(bytes: readonly number[]): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0x8408 : crc >> 1;
  }
  return crc ^ 0xffff;
}

export function encode({ type, data }: Packet): number[] {
  const body = [type, data.length, ...data];
  const crc = crc16(body);
  return [...body, crc & 0xff, crc >> 8];
}

/** Finds a module's packets in a stream of bytes. Where one is not valid, it drops a byte and looks again. */
export class PacketReader {
  private readonly bytes: number[] = [];
  private dropping = false;

  /** `onDamage` is called once for each stretch of bytes that is dropped. */
  constructor(
    private readonly onPacket: (packet: Packet) => void,
    private readonly onDamage: () => void,
  ) {}

  push(bytes: Uint8Array): void {
    this.bytes.push(...bytes);
    this.read(false);
  }

  /** The line has gone quiet, so a packet that is still incomplete is damaged. It may hide whole ones. */
  flush(): void {
    this.read(true);
  }

  private read(ended: boolean): void {
    const { bytes } = this;
    while (bytes.length > 0) {
      const [type = 0, length = 0] = bytes;
      const plausible = (type & KIND.mask) !== KIND.command && length <= LONGEST_DATA;
      if (plausible && !ended && bytes.length < length + FRAME_BYTES) return;
      const packet = { type, data: bytes.slice(2, 2 + length) };
      if (plausible && encode(packet).every((byte, index) => byte === bytes[index])) {
        bytes.splice(0, length + FRAME_BYTES);
        this.dropping = false;
        this.onPacket(packet);
      } else {
        bytes.shift();
        if (!this.dropping) this.onDamage();
        this.dropping = true;
      }
    }
  }
}
