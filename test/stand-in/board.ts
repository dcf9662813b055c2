import { Value } from '@sinclair/typebox/value';
import { systemClock } from '../../drivers/clock.js';
import type { I2cEmulator, SerialEmulator } from '../../drivers/emulator.js';
import { findBoard } from '../../drivers/registry.js';
import { roms } from '../../drivers/roms.js';
import { delaysFor } from '../../drivers/timing.js';
import { glassText } from '../support/glass.js';

interface Given {
  size?: `${number}x${number}`;
  split?: boolean;
  address?: number;
  /** The board's own settings, as in a config file. */
  options?: object;
}

/** A driver's emulator on the real clock, for `bus.plug` or `PtyStandIn.start`. */
export async function emulateBoard<E extends I2cEmulator | SerialEmulator = I2cEmulator>(
  driver: string,
  given: Given = {},
) {
  const board = findBoard(driver);
  if (!board) throw new Error(`There is no driver named ${driver}.`);
  const [cols, rows] = (given.size ?? '16x2').split('x').map(Number) as [number, number];
  const options = Value.Default(board.options, { ...given.options }) as Record<string, unknown>;
  const setup = {
    geometry: board.geometry({ cols, rows }, { ...options, split: given.split }),
    options,
    delays: delaysFor(board, { preset: 'safe', margin: 1, overrides: {} }),
    clock: systemClock,
  };
  const emulator = await board.emulate(setup, given.address ?? board.defaultAddress);
  return {
    board,
    setup,
    emulator: emulator as E,
    /** The rows, with each character code read as Latin-1. A graphic panel's dots are read by the font. */
    glass: () =>
      board.glyphSlots === Infinity
        ? glassText(emulator, { ...setup, rom: roms.font, glyphSlots: Infinity })
        : emulator.lcd.visibleCodes(setup.geometry).map((codes) => String.fromCharCode(...codes)),
  };
}
