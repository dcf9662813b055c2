import type { KeypadModel } from './keypad-model.js';
import { evdev } from './keypads/evdev/index.js';
import { gpioKeypad } from './keypads/gpio/index.js';

export const lineKeypads: readonly KeypadModel[] = [gpioKeypad, evdev];
