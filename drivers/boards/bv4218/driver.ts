import { ByVacDriver } from '../../families/byvac/driver.js';
import { Bv4218Keypad } from './keypad.js';

export class Bv4218Driver extends ByVacDriver {
  readonly keypad = new Bv4218Keypad(this.port, this.handshake);
}
