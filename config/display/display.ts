import type { Board } from '../../drivers/board.js';
import type { Geometry } from '../../drivers/driver.js';
import { findBoard } from '../../drivers/registry.js';
import { roms } from '../../drivers/roms.js';
import type { DisplayConfig } from '../../server/display/config.js';
import { isRecord } from '../../server/validation/schema-node.js';
import { missing } from '../../server/validation/wording.js';
import type { Setting } from '../setting.js';
import { readWiring } from '../wiring/index.js';
import { interruptDevice } from '../wiring/interrupt.js';
import type { WiredDevice } from '../wiring/rules.js';
import { readOnKey } from './actions.js';
import { readGlyphs } from './glyphs.js';
import { readInitial } from './initial-settings.js';
import { readKeypads } from './keypad.js';
import { readRom } from './rom.js';
import { displaySchema, driverSchema, type DisplaySettings } from './schema.js';
import { farewellOf, readScreens, screenOf } from './screens.js';
import { timingOf } from './timing.js';
import { readValues } from './values.js';

/** Undefined if too much is wrong to go on; the problems are reported either way. */
export function readDisplay(id: string, setting: Setting): DisplayConfig | undefined {
  const board = readBoard(setting);
  const all = board && setting.fields(displaySchema(board));
  if (!board || !all) return undefined;
  const given = all as DisplaySettings;
  const options = Object.fromEntries(Object.entries(all).filter(([key]) => key in board.options.properties));

  const wiring = readWiring(board, given, setting);
  const { rom: usualRom = board.rom, keyMap = board.keyMap } = board.variant?.(options) ?? {};
  const rom = readRom(given.rom ?? usualRom, setting.child('rom')) ?? roms[usualRom];
  const geometry = readGeometry(board, given.size, options, setting);
  if (!geometry) return undefined;
  for (const problem of board.problems?.(geometry, options) ?? []) {
    setting.at(problem.setting.split('.')).fail(problem.message);
  }

  if (board.glyphSlots === Infinity) {
    const drawn = `lcdhub draws every character on this ${board.name}`;
    if (rom !== roms[usualRom]) setting.child('rom').fail(`${drawn}, which has no ROM. Remove the setting.`);
    const slots = setting.child('glyphSlots');
    if (slots.given) slots.fail(`${drawn}, which needs no slots. Remove the setting.`);
  }

  const has = board.capabilities(options);
  if (given.backlightTimeoutMs > 0 && !has.backlight) {
    setting
      .child('backlightTimeoutMs')
      .fail(`this ${board.name} cannot switch a backlight. Remove the setting.`);
  }
  const initial = readInitial(given, board, has, setting);
  const keypads = readKeypads(setting.child('keypad'), { board, has, keyMap, wiring });

  const { maxFps, repairMs, backlightTimeoutMs, rotation, idle, farewell } = given;
  const glyphSlots = board.glyphSlots === Infinity ? Infinity : Math.min(given.glyphSlots, board.glyphSlots);
  const glass = { board, geometry, rom, glyphSlots, glyphs: readGlyphs(setting.child('glyphs')) };
  return {
    ...{ id, ...glass, ...wiring, options, maxFps, repairMs, backlightTimeoutMs },
    timing: timingOf(given.timing),
    keypads,
    ...(Object.keys(initial).length > 0 && { initial }),
    wakeOnWrite: given.wakeOnWrite ?? keypads.length === 0,
    values: readValues(setting.child('values')),
    screens: readScreens(setting.child('screens'), glass),
    ...(rotation && { rotation }),
    onKey: readOnKey(setting.child('onKey'), keypads, setting.child('keypad').failed),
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

function readGeometry(
  board: Board,
  size: string,
  options: Record<string, unknown>,
  display: Setting,
): Geometry | undefined {
  const [cols = 0, rows = 0] = size.split(/\D+/).map(Number);
  const geometry = board.geometry({ cols, rows }, options);
  if (!('message' in geometry)) return geometry;
  display.child(geometry.setting).fail(geometry.message);
  return undefined;
}

/** What the display has on buses. */
export function devicesOf(display: DisplayConfig, setting: Setting): WiredDevice[] {
  const { id, board, options, keypads } = display;
  const entries = setting
    .child('keypad')
    .items()
    .filter(({ value }) => value !== false);
  return [
    { label: `display ${id}`, model: board, options, wiring: display, setting },
    ...keypads.flatMap(({ device, interruptPin: pin }, index): WiredDevice[] => {
      const entry = entries[index];
      if (!entry || entries.length !== keypads.length) return [];
      const label = `the ${(device?.model ?? board).name} keypad of display ${id}`;
      return [
        ...(device ? [{ ...device, label, wiring: device, setting: entry }] : []),
        ...(pin === undefined ? [] : [interruptDevice(pin, label, device ?? display, entry)]),
      ];
    }),
  ];
}
