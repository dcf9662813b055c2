import { changesOf, measureChange, warmUp } from '../rig/changes.js';
import { useExactTimers } from '../rig/exact-timers.js';
import { AT_ITS_BEST, DEFAULTS, LCDD_READ_MS, LCDD_TICK_MS, startLcdd } from '../rig/lcdd.js';
import { startLuma } from '../rig/luma.js';
import { ms, section, table, times, verdict } from '../rig/report.js';
import { scoped } from '../rig/scope.js';
import { greet, POLL_MS, startDaemon } from '../rig/servers.js';

const SAMPLES = 11;

/** How to start each at its defaults and at its best, and the tick that samples must meet at every phase. */
const LCDD = {
  name: 'LCDd',
  usual: [(lcd) => startLcdd(DEFAULTS, lcd), LCDD_TICK_MS],
  best: [(lcd) => startLcdd(AT_ITS_BEST, lcd), LCDD_READ_MS],
};
/** LCDd sends a Matrix Orbital 27 bytes in every frame. They take 14 ms, so a shorter frame floods the line. */
const LCDD_AT_19200_BAUD = {
  ...LCDD,
  best: [(lcd) => startLcdd({ ...DEFAULTS, server: 'FrameInterval=20000' }, lcd), LCDD_READ_MS],
};
const LUMA = {
  name: 'luma.oled',
  usual: [(lcd) => startLuma('canvas', lcd), 0],
  best: [(lcd) => startLuma('kept', lcd), 0],
};
const OURS = [(lcd) => startDaemon({ lcd }), POLL_MS];

const PAIRS = [
  [{ driver: 'matrix-orbital', size: '20x4' }, LCDD_AT_19200_BAUD],
  [{ driver: 'crystalfontz', size: '20x4', model: 635 }, LCDD],
  [{ driver: 'adafruit-plate', size: '16x2' }, LCDD],
  [{ driver: 'ssd1306', size: '21x8' }, LUMA],
  [{ driver: 'sh1106', size: '21x8' }, LUMA],
];

function measure([start, tickMs], lcd, changes, samples: number) {
  return scoped(async () => {
    const server = await start(lcd);
    await greet(server);
    if (server.url) await warmUp(server, 'lcd');
    const figures = [];
    for (const change of changes)
      figures.push((await measureChange(server, 'lcd', change, samples, tickMs)).ms);
    return figures;
  });
}

export async function peers({ quick }) {
  const samples = quick ? 1 : SAMPLES;
  useExactTimers();
  const rows = [];
  for (const [lcd, other] of PAIRS) {
    const { cell, frame } = changesOf(lcd.size);
    const figures = [];
    for (const program of [other.usual, other.best, OURS])
      figures.push(await measure(program, lcd, [cell, frame], samples));
    for (const [index, { name }] of [cell, frame].entries()) {
      const [usual, best, ours] = figures.map((both) => both[index]);
      const faster = Math.min(usual, best) / ours;
      rows.push([
        `${lcd.driver}, ${lcd.size}`,
        name,
        other.name,
        ms(usual),
        ms(best),
        ms(ours),
        `${times(faster)}, ${verdict(faster > 1)}`,
      ]);
    }
  }
  return section(
    'Other boards beside other programs (`peers`)',
    `Medians of ${samples}. The target is to be faster than the better of the other program's two times.`,
    table(['Board', 'Change', 'Other program', 'As it comes', 'At its best', 'lcdhub', 'Faster by'], rows),
  );
}
