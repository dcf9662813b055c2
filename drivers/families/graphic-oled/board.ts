import { Type } from '@sinclair/typebox';
import type { Capabilities } from '../../board.js';
import type { SettingProblem } from '../../device.js';
import type { Geometry } from '../../driver.js';

export const WIDTH = 128;
/** Five dots and a gap. */
export const CELL_WIDTH = 6;

export interface OledOptions {
  pixels: string;
  flip: boolean;
}

export const flip = Type.Boolean({ default: false, description: 'For a panel that is mounted upside down.' });

/** A page is eight rows of pixels, and so one row of cells. */
export function pagesOf(pixels: string): number {
  return pixels === '128x32' ? 4 : 8;
}

export const oledBoard = {
  bus: 'i2c',
  rom: 'font',
  glyphSlots: Infinity,
  defaultAddress: 0x3c,
  usualAddresses: [0x3c, 0x3d],
  // The controllers take bytes as fast as I2C can bring them.
  timing: { safe: {}, fast: {} },
  commands: [],
  capabilities: (): Capabilities => ({
    backlight: true,
    brightness: true,
    oled: true,
    contrast: false,
    color: false,
    keypad: false,
    heldKeys: false,
  }),
  geometry({ cols, rows }: Geometry, { pixels }: OledOptions): Geometry | SettingProblem {
    const [mostCols, mostRows] = [Math.floor(WIDTH / CELL_WIDTH), pagesOf(pixels)];
    if (cols >= 1 && cols <= mostCols && rows >= 1 && rows <= mostRows) return { cols, rows };
    const message =
      `counts characters, and ${pixels} pixels hold from 1x1 to ${mostCols}x${mostRows} of them. ` +
      `Use ${mostCols}x${mostRows}, or ${mostCols >> 1}x${mostRows >> 1} for letters of twice the size.`;
    return { setting: 'size', message };
  },
} as const;
