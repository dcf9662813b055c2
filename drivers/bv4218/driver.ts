import { ByVacDriver } from '../byvac/driver.js';
import { Bv4218Keypad } from './keypad.js';

export class Bv4218Driver extends ByVacDriver {
  readonly keypad = new Bv4218Keypad(this.port);
}
