import { variantWiring } from './variant.js';

const PINS = { rs: 20, e: 21, d4: 6, d5: 13, d6: 19, d7: 26, backlight: 12 };

/** 100 µs an instruction, and 4.1 ms for a clear. */
const SLOW = { slowness: 2.7 };
/** The slowest that keeps up with an unbroken stream at 100 kHz, which these chips are known to do. */
const SLOW_STREAMING = { slowness: 2.4 };
const FAST_BUS = { busHz: 400_000 };
const WS0010 = { controller: 'ws0010' };

/** The other readings of what the documents leave open. */
const variants = [
  ['pcf8574', 'a slow controller', SLOW],
  ['pcf8574', 'a slow controller at 400 kHz', SLOW, { settings: FAST_BUS }],
  [
    'pcf8574',
    'a slow 40x4 whose enables are swapped',
    SLOW,
    {
      settings: { pins: { rs: 0, e: 1, e2: 2, d4: 4, d5: 5, d6: 6, d7: 7, backlight: 3 } },
      sizes: [['40x4']],
    },
  ],
  ['pcf8574', 'RW tied low', { rwTiedLow: true }],
  ['pcf8574', 'wrong answers to reads', { reads: 'zeros' }, { warning: /readBack: false/ }],
  ['pcf8574', 'no answer to reads', { reads: 'refused' }, { warning: /readBack: false/ }],
  ['pcf8574', 'a slow WS0010 that keeps its step', { ...SLOW, keepsStep: true }, { settings: WS0010 }],
  ['mcp23008', 'a slow controller', SLOW],
  ['gpio', 'a slow controller', SLOW],
  ['adafruit-plate', 'a slow controller, left in bank 1', { ...SLOW, iocon: 0x80 }],
  ['adafruit-plate', 'a pointer that stops, left in byte mode', { pointerStops: true, iocon: 0x20 }],
  ['adafruit-plate', 'reads of zero', { readsAs: 0 }, { warning: /MCP23017/, lacks: ['keys'] }],
  [
    'st7032',
    'six glyphs and 350 kHz, on a 400 kHz bus',
    { glyphs: 6, slowness: 380 / 350 },
    { settings: { ...FAST_BUS, glyphSlots: 6 } },
  ],
  ['aip31068', 'a slow controller', SLOW_STREAMING],
  [
    'aip31068',
    'another backlight chip than was set',
    { backlightChip: 'none' },
    {
      settings: { backlightChip: 'grove-v5' },
      warning: /0x30.*backlightChip/,
      lacks: ['backlight', 'color', 'brightness'],
    },
  ],
  [
    'us2066',
    'a slow controller that stores values and wraps',
    { ...SLOW_STREAMING, storesValues: true, wrapsLines: true },
    { sizes: [['16x2'], ['20x4']] },
  ],
  ['channaa', 'slow firmware that cuts strings at the end of a row', { slowness: 2, rowLength: 20 }],
  ['channaa', 'reads of FF FF', { sender: 'silent' }],
];

/** Wirings beside each driver's default. */
export const wirings = [
  { label: 'pcf8574 with a 40x4', driver: 'pcf8574', sizes: [['40x4']] },
  {
    label: 'pcf8574 with a WS0010',
    driver: 'pcf8574',
    settings: { controller: 'ws0010' },
    sizes: [['16x2'], ['20x4']],
  },
  {
    label: 'aip31068 with a Waveshare backlight',
    driver: 'aip31068',
    settings: { backlightChip: 'waveshare' },
    sizes: [['16x2']],
  },
  { label: 'gpio with a 40x4', driver: 'gpio', settings: { pins: { ...PINS, e2: 22 } }, sizes: [['40x4']] },
  ...variants.map(variantWiring),
];

/** By driver, what it needs beside its name: `settings`, `sizes` and `settingsFor(size)`. */
export const defaults = {
  us2066: { sizes: [['8x2'], ['16x1'], ['16x2'], ['20x2'], ['20x4']] },
  gpio: { settings: { pins: PINS } },
};
