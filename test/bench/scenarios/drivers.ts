import { boards, findBoard } from '../../../drivers/registry.js';
import { changesOf, measureChange, warmUp, withQuietTwin } from '../rig/changes.js';
import { useExactTimers } from '../rig/exact-timers.js';
import { leastChange } from '../rig/minimum.js';
import { ms, section, table, times, verdict } from '../rig/report.js';
import { scoped } from '../rig/scope.js';
import { greet, POLL_MS, startDaemon } from '../rig/servers.js';

const SAMPLES = 11;
/** The fixed cost varies by more than this, so a smaller minimum gets no ratio. */
const RESOLUTION_MS = 0.1;

/** What a driver needs beside its name. The others get a 20x4. */
const SETTINGS = { ssd1306: { size: '21x8' }, sh1106: { size: '21x8' }, crystalfontz: { model: 635 } };
/** Boards that share a driver with another. */
const RELATIVES = [
  ['pcf8574, WS0010', { driver: 'pcf8574', controller: 'ws0010' }],
  ['pcf8574, 40x4', { driver: 'pcf8574', size: '40x4' }],
  ['matrix-orbital, Adafruit', { driver: 'matrix-orbital', dialect: 'adafruit' }],
];
/** Their default delays allow for slow parts, or for a bus that does not honour clock stretching. */
const CAUTIOUS = ['gpio', 'channaa'];

const NEAR_THE_WIRE = ['frame within 1.2x', ({ frame }) => frame.ratio <= 1.2];
const TARGETS = {
  'adafruit-plate': [
    "frame within 1.3x the backpack's",
    ({ frame }, backpack) => frame.ms <= 1.3 * backpack.frame.ms,
  ],
  bv4618: ['cell 12 ms, frame 90 ms', ({ cell, frame }) => cell.ms <= 12 && frame.ms <= 90],
  ...Object.fromEntries(
    ['pcf8574', 'ssd1306', 'sh1106', 'us2066', 'gpio', 'matrix-orbital', 'crystalfontz'].map((driver) => [
      driver,
      NEAR_THE_WIRE,
    ]),
  ),
};

/** Without `fixedMs`, that is measured on this display. */
function measure(display, samples: number, fixedMs?: number) {
  return scoped(async () => {
    // Key polls would be counted among the bytes.
    const { keyMap } = findBoard(display.driver);
    const daemon = await startDaemon(keyMap ? withQuietTwin(display) : { lcd: display });
    await greet(daemon);
    await warmUp(daemon, 'lcd');
    const figures = {};
    for (const name of ['cell', 'frame']) {
      const change = changesOf(display.size)[name];
      const timed = await measureChange(daemon, 'lcd', change, samples, keyMap ? POLL_MS : 0);
      const { bytes } = keyMap ? await measureChange(daemon, 'quiet', change, 1) : timed;
      const least = leastChange(display, change);
      fixedMs ??= timed.beforeMs;
      figures[name] = { ms: timed.ms, bytes, least, ratio: (timed.ms - fixedMs) / least.ms };
    }
    return { ...figures, fixedMs };
  });
}

const columnsOf = ({ ms: time, least, ratio, bytes }) => [
  ms(time),
  least.ms < 1 ? `${least.ms.toFixed(2)} ms` : ms(least.ms),
  least.ms < RESOLUTION_MS ? '' : times(ratio),
  `${bytes} / ${least.bytes}`,
];

export async function drivers({ quick }) {
  const samples = quick ? 1 : SAMPLES;
  useExactTimers();
  const backpack = await measure({ driver: 'pcf8574' }, samples);
  const { fixedMs } = backpack;
  const rows = [];
  for (const [label, display] of [
    ...boards.map(({ name }) => [name, { driver: name, ...SETTINGS[name] }]),
    ...RELATIVES,
  ]) {
    const figures = label === 'pcf8574' ? backpack : await measure(display, samples, fixedMs);
    const [target, isMet] = TARGETS[display.driver] ?? [];
    rows.push([
      label,
      ...columnsOf(figures.cell),
      ...columnsOf(figures.frame),
      target && `${target}: ${verdict(isMet(figures, backpack))}`,
    ]);
  }
  const quicker = [];
  for (const driver of CAUTIOUS) {
    const { frame } = await measure({ driver, timing: 'fast' }, samples, fixedMs);
    quicker.push(`${ms(frame.ms)} (${times(frame.ratio)}) on ${driver}`);
  }
  const beside = ['Minimum', 'Ratio', 'Bytes / least'];
  return section(
    'Every board (`drivers`)',
    `Medians of ${samples}, at default settings. A request takes ${ms(fixedMs)} to reach the bus. The times include ` +
      'that fixed cost, and the ratios leave it out. On GPIO, a byte is one call that sets the pins. The stand-in turns each call into a message to another process, and that is in the time.',
    table(['Board', 'One cell', ...beside, 'Full frame', ...beside, 'Target'], rows),
    `With \`timing: fast\`, a full frame takes ${quicker.join(' and ')}.`,
  );
}
