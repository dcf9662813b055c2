import type { Board } from './board.js';
import { adafruitPlate } from './boards/adafruit-plate/index.js';
import { aip31068 } from './boards/aip31068/index.js';
import { bv4208 } from './boards/bv4208/index.js';
import { bv4218 } from './boards/bv4218/index.js';
import { bv4618Serial } from './boards/bv4618-serial/index.js';
import { bv4618 } from './boards/bv4618/index.js';
import { channaa } from './boards/channaa/index.js';
import { crystalfontz } from './boards/crystalfontz/index.js';
import { gpio } from './boards/gpio/index.js';
import { matrixOrbital } from './boards/matrix-orbital/index.js';
import { mcp23008 } from './boards/mcp23008/index.js';
import { pcf8574 } from './boards/pcf8574/index.js';
import { sh1106 } from './boards/sh1106/index.js';
import { ssd1306 } from './boards/ssd1306/index.js';
import { st7032 } from './boards/st7032/index.js';
import { us2066 } from './boards/us2066/index.js';
import type { KeypadModel } from './keypad-model.js';
import { evdev } from './keypads/evdev/index.js';
import { gpioKeypad } from './keypads/gpio/index.js';
import { matrix } from './keypads/matrix/index.js';

/** The most common first: a scan suggests drivers in this order. */
export const boards: readonly Board[] = [
  pcf8574,
  mcp23008,
  adafruitPlate,
  st7032,
  aip31068,
  bv4208,
  bv4218,
  bv4618,
  bv4618Serial,
  channaa,
  ssd1306,
  sh1106,
  us2066,
  gpio,
  matrixOrbital,
  crystalfontz,
];

/** Keypads with a connection of their own. */
export const keypadModels: readonly KeypadModel[] = [matrix, gpioKeypad, evdev];

export const i2cBoards = boards.filter((board) => board.bus === 'i2c');

export function findBoard(name: string): Board | undefined {
  return boards.find((board) => board.name === name);
}
