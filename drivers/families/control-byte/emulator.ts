import { hex } from '../../bytes.js';
import type { Wire } from '../../emulator.js';
import type { EmulatedController } from '../hd44780/emulated-controller.js';
import { arrivalMs, HostTimedEmulator } from '../hd44780/host-timed-emulator.js';

const CO = 0x80;
const RS = 0x40;

/** The write-only I2C interface of the ST7032, AiP31068 and US2066. Every transfer starts afresh. */
export abstract class ControlByteEmulator<
  Lcd extends EmulatedController = EmulatedController,
> extends HostTimedEmulator<Lcd> {
  /** Function Set has a bit for the width of the bus, and the chip obeys it. */
  protected readonly hasBusWidth: boolean = true;

  write(_address: number, bytes: Uint8Array, wire: Wire): void {
    let control: number | undefined;
    for (const [index, byte] of bytes.entries()) {
      if (control === undefined) {
        control = byte;
        if (byte & ~(CO | RS)) this.lcd.report(`${hex(byte)} is not a control byte`);
        if (index === bytes.length - 1) this.lcd.report('nothing followed a control byte');
        continue;
      }
      const isData = (control & RS) !== 0;
      if (this.hasBusWidth && !isData && byte >> 4 === 0b0010)
        this.lcd.report(`${hex(byte)} selects 4-bit mode, which I2C lacks`);
      this.lcd.write(isData, byte, arrivalMs(wire, index));
      if (control & CO) control = undefined;
    }
  }

  read(_address: number, length: number): Uint8Array {
    this.lcd.report('the controller is write-only, and a read can lock it');
    return new Uint8Array(length).fill(0xff);
  }
}
