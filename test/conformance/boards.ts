import { boards, findBoard } from '../../drivers/registry.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { wantedCells } from '../support/glass.js';
import * as byvac from './wirings/byvac.js';
import * as family from './wirings/family.js';
import * as oled from './wirings/oled.js';
import * as serial from './wirings/serial.js';

/** What the suite must know about a board, beyond its emulator and its capabilities. */
export interface Wiring {
  label: string;
  driver: string;
  settings?: object;
  /** Asks the emulator for another reading of the board's documents. Such a wiring gets a lighter pass. */
  variant?: object;
  /** What the driver must warn about. Default: it gives no warning. */
  warning?: RegExp;
  /** What this variant cannot do although its driver offers it: a setting, `keys`, `healing without repair`, or a fault to heal. */
  lacks?: string[];
  /** The board would scroll, so its last cell must stay blank. */
  sparesLastCell?: boolean;
  /** Settings that go with a size, such as a model. */
  settingsFor?(size: string): object;
  /**
   * Sizes with their settings. Default: those of an HD44780. A test that asks for another gets the smallest
   * of these that holds it, or else the largest, which must hold 16x2.
   */
  sizes?: [size: string, settings?: object][];
  /** How many random faults to heal. */
  faults?: number;
  /** The emulator's `contrast` for a setting of 0 to 63, if it counts in other steps. */
  contrastOf?(setting: number): number;
  /** Its bus cannot tell that a transfer failed, so the tests of failed transfers do not apply. */
  neverFails?: boolean;
  /** It sends each key once, unasked, so a key that noise takes cannot be reported as lost. */
  pushesKeys?: boolean;
}

const DEFAULTS = { ...byvac.defaults, ...family.defaults, ...oled.defaults, ...serial.defaults };
/** A thousand faults take seconds, which the whole suite cannot spend on every wiring. */
const QUICK = { faults: 150 };
const LIGHT = { faults: 30 };

/** Every registered driver, and the wirings that change how one behaves. */
export const WIRINGS: Wiring[] = [
  ...boards.map(({ name }) => ({
    label: name,
    driver: name,
    ...(DEFAULTS[name] && QUICK),
    ...DEFAULTS[name],
  })),
  ...[byvac, family, oled, serial].flatMap(({ wirings }) =>
    wirings.map((wiring) => ({
      ...(wiring.variant ? { ...DEFAULTS[wiring.driver], ...LIGHT } : QUICK),
      ...wiring,
    })),
  ),
  { label: 'bv4618-serial without TX', driver: 'bv4618-serial', settings: { txWired: false } },
  { label: 'aip31068 with a Grove backlight', driver: 'aip31068', settings: { backlightChip: 'grove-v4' } },
  {
    label: 'pcf8574 behind a multiplexer',
    driver: 'pcf8574',
    settings: { mux: { address: 0x70, channel: 3 } },
  },
];

/** For tests of what lies above the driver, to which a variant of the board would add nothing. */
export const MAIN_WIRINGS = WIRINGS.filter(({ variant }) => !variant);

/** It has neither a ROM nor glyph slots. */
export const drawsDots = ({ driver }) => findBoard(driver).glyphSlots === Infinity;

function nearestSize(sizes, wanted) {
  const measure = (size) => size.split('x').map(Number);
  const area = ([size]) => measure(size)[0] * measure(size)[1];
  const holds = ([size]) => measure(size).every((length, n) => length >= measure(wanted)[n]);
  const sorted = sizes.toSorted((a, b) => area(a) - area(b));
  return sorted.find(holds) ?? sorted.at(-1);
}

/** A display's config for this wiring, as near to the wanted size as it can be. */
export function displayOf({ driver, settings, settingsFor, sizes }, wanted, more = {}) {
  const [size, own] = sizes ? nearestSize(sizes, wanted) : [wanted];
  return onBus(driver, size, { ...settings, ...settingsFor?.(size), ...own, ...more });
}

export async function start(wiring, wanted = '20x4', more = {}) {
  const lcd = displayOf(wiring, wanted, more);
  const t = await testDaemon({ displays: { lcd } }, { variants: { lcd: wiring.variant } });
  const { geometry } = t.config.displays[0];
  const cellCount = geometry.cols * geometry.rows;
  const display = t.hub.displays.get('lcd');
  /** The cells that the emulator should show. */
  function wantedNow() {
    const cells = wantedCells(display);
    if (wiring.sparesLastCell) cells.at(-1).splice(-1, 1, 0x20);
    return cells;
  }
  return { ...t, display, geometry, size: lcd.size, cellCount, wanted: wantedNow };
}

export const SMILE = [0, 10, 10, 0, 17, 14, 0, 0];

/** The transport of the first display, from a bench or from a daemon's. */
export const wireOf = (bench, driver) => bench.bus(onBus(driver).bus);

/** A copy of what the first display's emulator has counted. */
export const countsOf = (t) => ({ ...t.emulator().lcd.counts });

export const eventsOf = (t, type) => t.events.filter((event) => event.type === type);
export const pressesOf = (t) =>
  eventsOf(t, 'key').flatMap(({ action, key }) => (action === 'press' ? [key] : []));

/** What a board made of half a command is no fault of the driver's. */
export function forgive(t) {
  t.emulator().lcd.violations.length = 0;
}
