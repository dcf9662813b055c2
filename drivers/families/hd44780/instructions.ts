import type { PanelSettings } from '../../driver.js';
import type { DdramLayout } from './geometry.js';

export const CLEAR = 0x01;
export const HOME = 0x02;
/** The cursor moves right and the display does not shift. */
export const ENTRY_MODE = 0x06;

/**
 * Brings a 4-bit controller back in step, invisibly; follow it with `functionSet`. In step, both bytes
 * move the cursor. A nibble out of step, they read as x8, 38 (8-bit mode) and 2 (4-bit mode). After a
 * power dip, in 8-bit mode, the last nibble is again that 2. None of these is a slow instruction.
 */
export const REGAIN_STEP: readonly number[] = [0x83, 0x82];

export function functionSet(geometry: DdramLayout, width: 4 | 8): number {
  return 0x20 | (width === 8 ? 0x10 : 0) | (geometry.twoLine ? 0x08 : 0);
}

const CURSOR_BITS = { off: 0, underline: 0x02, blink: 0x01 };

export function displayControl({ power, cursor }: Pick<PanelSettings, 'power' | 'cursor'>): number {
  return 0x08 | (power ? 0x04 : 0) | CURSOR_BITS[cursor];
}

export function setGlyphAddress(slot: number): number {
  return 0x40 | (slot << 3);
}

export function setDisplayAddress(address: number): number {
  return 0x80 | address;
}

/** Clear and Return Home take about forty times as long as the other instructions. */
export function isSlow(instruction: number): boolean {
  return instruction >= 0x01 && instruction <= 0x03;
}
