import type { I2cLink } from '../../bus/i2c/link.js';
import { stream, type ExpanderPort } from '../../families/expander/port.js';

const IODIR = 0x00;
const IOCON = 0x05;
const GPIO = 0x09;
/** The register pointer stays put, so one transfer carries many port values. */
const NO_AUTO_INCREMENT = 0x20;

export function mcp23008Port(link: I2cLink): ExpanderPort {
  return {
    valueClocks: 9,
    async open(value, busyMs) {
      await link.write([IOCON, NO_AUTO_INCREMENT]);
      // The latch first, so that E does not rise as the pins become outputs.
      await link.write([GPIO, value]);
      await link.write([IODIR, 0x00], busyMs);
    },
    write: (values, busyMs) => stream(link, [GPIO], values, busyMs),
  };
}
