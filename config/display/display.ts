import type { Board } from '../../drivers/driver.js';
import { geometryOf, sizeProblem, type Geometry } from '../../drivers/families/hd44780/geometry.js';
import { roms } from '../../drivers/roms.js';
import { findBoard } from '../../drivers/registry.js';
import type { DisplayConfig } from '../config.js';
import { isRecord } from '../../server/validation/schema-node.js';
import type { Setting } from '../setting.js';
import { missing } from '../../server/validation/wording.js';
import { keypadOf } from './keypad.js';
import { readRom } from './rom.js';
import { displaySchema, driverSchema, type DisplaySettings } from './schema.js';
import { farewellOf, screenOf } from './screens.js';
import { timingOf } from './timing.js';
import { readWiring } from '../wiring/i2c.js';

/** Undefined if too much is wrong to go on; the problems are reported either way. */
export function readDisplay(id: string, setting: Setting): DisplayConfig | undefined {
  const board = readBoard(setting);
  const all = board && setting.fields(displaySchema(board));
  if (!board || !all) return undefined;
  const given = all as DisplaySettings;
  const options = Object.fromEntries(Object.entries(all).filter(([key]) => key in board.options.properties));

  const wiring = readWiring(board, given, setting);
  const rom = readRom(given.rom ?? board.rom, setting.child('rom')) ?? roms[board.rom];
  const geometry = readGeometry(given, setting);
  if (!geometry) return undefined;
  for (const problem of board.problems?.(geometry, options) ?? []) {
    setting.at(problem.setting.split('.')).fail(problem.message);
  }

  const has = board.capabilities(options);
  if (given.backlightTimeoutMs > 0 && !has.backlight) {
    setting
      .child('backlightTimeoutMs')
      .fail(`this ${board.name} cannot switch a backlight. Remove the setting.`);
  }
  const keypad = given.keypad ?? has.keypad;
  if (keypad && !has.keypad) {
    setting.child('keypad').fail(`this ${board.name} has no keypad to read. Remove the setting.`);
  }

  const { glyphSlots, maxFps, repairMs, backlightTimeoutMs, idle, farewell } = given;
  const glass = { board, geometry, rom, glyphSlots };
  return {
    ...{ id, ...glass, ...wiring, options, maxFps, repairMs, backlightTimeoutMs },
    timing: timingOf(given.timing),
    ...(keypad && { keypad: keypadOf(keypad, board.keyMap, setting.child('keypad')) }),
    ...(idle !== undefined && { idle: screenOf(idle, glass, setting.child('idle')) }),
    farewell: farewellOf(farewell, glass, setting.child('farewell')),
  };
}

function readBoard(display: Setting): Board | undefined {
  const driver = display.child('driver');
  if (display.given && !isRecord(display.value)) display.entries();
  else if (!driver.given) driver.fail(missing(driverSchema));
  return findBoard(driver.read(driverSchema) ?? '');
}

function readGeometry({ size, split }: DisplaySettings, display: Setting): Geometry | undefined {
  const [cols = 0, rows = 0] = size.split(/\D+/).map(Number);
  const problem = sizeProblem(cols, rows);
  if (problem) {
    display.child('size').fail(problem);
    return undefined;
  }
  const splits = cols === 16 && rows === 1;
  if (split && !splits) display.child('split').fail('only a 16x1 display can be split. Remove the setting.');
  return geometryOf(cols, rows, splits && split !== false);
}
