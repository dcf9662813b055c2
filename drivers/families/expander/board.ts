import { Type, type Static } from '@sinclair/typebox';
import type { Capabilities } from '../../board.js';
import { hex } from '../../bytes.js';
import type { PinMap } from './pins.js';

/** `safe` covers a controller with a slow oscillator; `fast` one that runs at the nominal 270 kHz. */
export const expanderTiming = {
  safe: { powerUpMs: 100, instructionMs: 0.1, clearMs: 5, resetMs: 1 },
  fast: { powerUpMs: 50, instructionMs: 0.04, clearMs: 2, resetMs: 0.2 },
};

export const controller = Type.Optional(
  Type.Union([Type.Literal('hd44780'), Type.Literal('ws0010')], {
    description: "The chip on the display: ws0010 for Winstar's character OLEDs. Default: hd44780.",
  }),
);

export interface ControllerOption {
  controller?: Static<typeof controller>;
}

export function backpackCapabilities({ backlight }: PinMap, options: ControllerOption): Capabilities {
  const oled = options.controller === 'ws0010';
  return {
    backlight: oled || backlight !== undefined,
    oled,
    contrast: false,
    color: false,
    keypad: false,
    heldKeys: false,
  };
}

/** What a chip's three address pins can select. */
export function eightAddresses(base: number): number[] {
  return Array.from({ length: 8 }, (_, offset) => base + offset);
}

export function addressRule(chip: string, bases: number[]): (address: number) => string | undefined {
  const addresses = bases.flatMap(eightAddresses);
  const ranges = bases.map((base) => `${hex(base)} to ${hex(base + 7)}`).join(' or ');
  return (address) => {
    if (addresses.includes(address)) return undefined;
    const cure = addresses.includes(address >> 1)
      ? `${hex(address)} looks like the 8-bit form of ${hex(address >> 1)}, so use that`
      : 'scan the bus to find it';
    return `the ${chip} answers at ${ranges}; ${cure}`;
  };
}
