import { changesOf, measureChange, warmUp, withQuietTwin } from '../rig/changes.js';
import { AT_ITS_BEST, LCDD_READ_MS, LCDD_TICK_MS, startLcdd } from '../rig/lcdd.js';
import { leastChange } from '../rig/minimum.js';
import { AGAINST_TARGET, ms, section, table, times, verdict } from '../rig/report.js';
import { scoped } from '../rig/scope.js';
import { greet, startBare, startDaemon } from '../rig/servers.js';

const SAMPLES = 25;
const CHANGES = Object.values(changesOf());
/** In the order of `CHANGES`. */
const TARGETS = [
  { faster: 15, bytes: 11 },
  { faster: 20, bytes: 21 },
  { faster: 6, bytes: 340, overWire: 1.2 },
];

function measure(start, tickMs: number, samples: number) {
  return scoped(async () => {
    const server = await start();
    await greet(server);
    if (server.url) await warmUp(server, 'lcd');
    const figures = [];
    for (const change of CHANGES) {
      const timed = await measureChange(server, 'lcd', change, samples, tickMs);
      const counted = server.glasses.quiet ? await measureChange(server, 'quiet', change, 3) : timed;
      figures.push({ ms: timed.ms, bytes: counted.bytes });
    }
    return { figures, version: server.version, violations: server.glasses.lcd.violations.length };
  });
}

function targetRows(change, target, ours, theirs) {
  const faster = theirs.ms / ours.ms;
  const wireMs = leastChange({ driver: 'pcf8574' }, change).ms;
  const rows = [
    ['faster than LCDd', times(faster), `at least ${target.faster}x`, faster >= target.faster],
    ['bytes', ours.bytes, `at most ${target.bytes}`, ours.bytes <= target.bytes],
  ];
  if (target.overWire) {
    const over = ours.ms / wireMs;
    rows.push([
      `over ${ms(wireMs)} of wire time`,
      times(over),
      `at most ${target.overWire}x`,
      over <= target.overWire,
    ]);
  }
  return rows.map(([figure, measured, goal, met]) => [
    `${change.name}: ${figure}`,
    measured,
    goal,
    verdict(met),
  ]);
}

export async function lcdproc({ quick }) {
  const samples = quick ? 1 : SAMPLES;
  const lcdd = await measure(startLcdd, LCDD_TICK_MS, samples);
  const best = await measure(() => startLcdd(AT_ITS_BEST), LCDD_READ_MS, samples);
  const bare = await measure(startBare, LCDD_READ_MS, samples);
  const ours = await measure(() => startDaemon(withQuietTwin({ driver: 'pcf8574' })), LCDD_READ_MS, samples);
  const all = [lcdd, best, bare, ours];

  return section(
    'Beside LCDproc (`lcdproc`)',
    `A PCF8574 backpack. Medians of ${samples}.`,
    table(
      ['Change', `LCDd ${lcdd.version}`, 'LCDd at its best', 'Bare', 'lcdhub'],
      [
        ...CHANGES.map(({ name }, n) => [
          name,
          ...all.map(({ figures }) => `${ms(figures[n].ms)}, ${figures[n].bytes} bytes`),
        ]),
        ['Datasheet violations (counted up to 100)', ...all.map(({ violations }) => violations)],
      ],
    ),
    table(
      AGAINST_TARGET,
      CHANGES.flatMap((change, n) => targetRows(change, TARGETS[n], ours.figures[n], lcdd.figures[n])),
    ),
  );
}
