/** The layout in the BV4218's table 5 and section 8. The sign-on offset is the one in section 5.6.1. */
export const LAYOUT = { address: 0x00, startUp: 0x04, keyMap: 0x10, noKey: 0x20, signOn: 0x28 };

const FACTORY_AREA_BYTES = 0x40;
/** The datasheets give only its length. */
const SIGN_ON = 'ByVac ready';

/** The EEPROM of an emulated BV4208 or BV4218, which is written in the background. */
export class EmulatedEeprom {
  bytes = new Uint8Array(256).fill(0xff);
  /** Bytes written since the board left the factory. */
  writes = 0;
  byteMs = 4;
  busyUntilMs = -Infinity;

  constructor(address: number) {
    this.bytes.set(factoryImage());
    this.bytes[LAYOUT.address] = address << 1;
  }

  at(offset: number): number {
    return this.bytes[offset] ?? 0xff;
  }

  write(offset: number, data: ArrayLike<number>, atMs: number): void {
    this.bytes.set(data, offset);
    this.writes += data.length;
    this.busyUntilMs = atMs + data.length * this.byteMs;
  }

  restoreFactory(atMs: number): void {
    this.write(0, factoryImage(), atMs);
  }
}

function factoryImage(): Uint8Array {
  const image = new Uint8Array(FACTORY_AREA_BYTES).fill(0xff);
  image[LAYOUT.address] = 0x42;
  image.set([0x28, 0x0e, 0x06, 0x01], LAYOUT.startUp);
  for (let scanCode = 0; scanCode < 16; scanCode++) image[LAYOUT.keyMap + scanCode] = scanCode;
  image.set(Buffer.from(`${SIGN_ON}\0`), LAYOUT.signOn);
  return image;
}
