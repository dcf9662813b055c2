import { startLcdd } from '../rig/lcdd.js';
import { AGAINST_TARGET, ms, section, table, verdict } from '../rig/report.js';
import { scoped } from '../rig/scope.js';
import { greet, startBare, startDaemon } from '../rig/servers.js';
import { median } from '../rig/stats.js';

const STARTS = 3;
const TARGET_MS = 1500;
/** The most common board, and the two with the longest set-up. */
const DRIVERS = ['pcf8574', 'bv4618', 'bv4618-serial'];

async function timeStart(startServer) {
  const once = async () => {
    const server = await startServer();
    return (await greet(server)) - server.startedMs;
  };
  const samples = [];
  while (samples.length < STARTS) samples.push(await scoped(once));
  return median(samples);
}

export async function start() {
  const rows = [
    ['LCDd', ms(await timeStart(startLcdd))],
    ['Bare', ms(await timeStart(startBare))],
  ];
  for (const driver of DRIVERS) {
    const tookMs = await timeStart(() => startDaemon({ lcd: { driver } }));
    rows.push([`lcdhub, ${driver}`, ms(tookMs), `at most ${ms(TARGET_MS)}`, verdict(tookMs <= TARGET_MS)]);
  }
  return section(
    'Start to first text (`start`)',
    `From starting the process to the text of a client that writes as soon as it can. Medians of ${STARTS}.`,
    table(AGAINST_TARGET, rows),
  );
}
