import { setTimeout as sleep } from 'node:timers/promises';
import { backpacks } from '../rig/boards.js';
import { flooding } from '../rig/flood.js';
import { AGAINST_TARGET, percent, section, table, verdict } from '../rig/report.js';
import { greet, NO_RATE_LIMIT, startDaemon } from '../rig/servers.js';

const WARM_UP_MS = 1000;
const SECONDS = 8;
const WITHIN_PERCENT = 20;

/** Counts whole frames, whose rows are alike. */
function countFrames(glass) {
  const counted = { frames: 0 };
  glass.on('change', (rows) => new Set(rows).size === 1 && counted.frames++);
  return counted;
}

export async function fairness() {
  const daemon = await startDaemon(backpacks(8), NO_RATE_LIMIT);
  await greet(daemon);
  const { result: rates } = await flooding(daemon, Object.keys(daemon.glasses), async () => {
    await sleep(WARM_UP_MS);
    const counts = Object.values(daemon.glasses).map(countFrames);
    await sleep(SECONDS * 1000);
    return counts.map(({ frames }) => frames / SECONDS);
  });
  const spread = 100 * (Math.max(...rates) / Math.min(...rates) - 1);

  return section(
    'Eight flooded backpacks on one bus (`fairness`)',
    table(AGAINST_TARGET, [
      [`Frames a second, over ${SECONDS} s`, rates.map((rate) => rate.toFixed(1)).join(', ')],
      [
        'Fastest over slowest',
        percent(spread),
        `at most ${WITHIN_PERCENT}%`,
        verdict(spread <= WITHIN_PERCENT),
      ],
    ]),
  );
}
