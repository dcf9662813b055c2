import { backlightLevels } from '../../backlight.js';
import type { CursorStyle, PanelSettings } from '../../driver.js';
import { scale } from '../../families/serial-module/driver.js';
import type { Options } from './options.js';

const CODES = {
  version: 0x36,
  type: 0x37,
  sendKeys: 0x41,
  backlightOn: 0x42,
  wrapOff: 0x44,
  backlightOff: 0x46,
  goTo: 0x47,
  home: 0x48,
  underlineOn: 0x4a,
  underlineOff: 0x4b,
  glyph: 0x4e,
  holdKeys: 0x4f,
  contrast: 0x50,
  scrollOff: 0x52,
  blockOn: 0x53,
  blockOff: 0x54,
  outputOff: 0x56,
  outputOn: 0x57,
  clear: 0x58,
  vfdBrightness: 0x59,
  keyMode: 0x7e,
  color: 0x82,
  remember: 0x93,
  brightness: 0x99,
  adafruitColor: 0xd0,
  adafruitSize: 0xd1,
};

export function command(name: keyof typeof CODES, ...args: number[]): number[] {
  return [0xfe, CODES[name], ...args];
}

/** A command that was cut off waits for ever, for up to nine arguments. A healthy module prints these. */
export const ZEROS = Array<number>(10).fill(0);
/** These do the same job, and only move the cursor of a healthy module. */
export const HOMES = Array.from({ length: 5 }, () => command('home')).flat();

/** On the Adafruit backpack each command that hides one cursor hides both, so those come first. */
export function cursorCommands(style: CursorStyle): number[] {
  if (style === 'underline') return [...command('blockOff'), ...command('underlineOn')];
  return [...command('underlineOff'), ...command(style === 'blink' ? 'blockOn' : 'blockOff')];
}

export function backlightCommand(on: boolean): number[] {
  return on ? command('backlightOn', 0) : command('backlightOff');
}

/** The commands for contrast, brightness and colour, always in that order. One that does not apply is empty. */
export function levelCommands(settings: PanelSettings, { dialect, displayType }: Options): number[][] {
  const { contrast, brightness = 100, color } = settings;
  // The module dims its colour itself.
  const rgb = backlightLevels({ ...settings, backlight: true, brightness: 100 });
  return [
    contrast === undefined || displayType === 'vfd' ? [] : command('contrast', scale(contrast, 63, 255)),
    // The manuals have four steps of 25%, and 0 as the brightest.
    displayType === 'vfd'
      ? command('vfdBrightness', Math.min(3, Math.floor((100 - brightness) / 25)))
      : command('brightness', scale(brightness, 100, 255)),
    color === undefined ? [] : command(dialect === 'adafruit' ? 'adafruitColor' : 'color', ...rgb),
  ];
}

/** It has one output, and no keypad. */
export const LCD2041 = 0x05;

/** The types that are known by name. */
export const TYPES: Readonly<Record<number, string>> = {
  0x05: 'LCD2041',
  0x08: 'LK202-25',
  0x09: 'LK204-25',
  0x0e: 'VK202-25',
  0x0f: 'VK204-25',
  0x2b: 'LK204-7T-1U',
  0x2c: 'LK204-7T-1U-USB',
  0x34: 'LK162-12',
  0x36: 'LK202-24-USB',
  0x38: 'LK204-24-USB',
};
