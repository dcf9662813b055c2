import { setTimeout as sleep } from 'node:timers/promises';
import { startLcdd } from '../rig/lcdd.js';
import { meterCpu, residentMb } from '../rig/proc.js';
import { mb, section, table, verdict } from '../rig/report.js';
import { greet, GREETING, startBare, startDaemon } from '../rig/servers.js';

/** Until V8 has finished compiling the polls. */
const SETTLE_MS = 60_000;
/** A whole number of repair passes. */
const SECONDS = 30;
const MOST_MB = 90;
/** Of one core, by driver. */
const UNDER_PERCENT = { pcf8574: 1, bv4618: 3, bv4218: 3, 'adafruit-plate': 3 };

export async function idle() {
  // Side by side, since idle processes hardly disturb each other.
  const running = [
    { name: 'LCDd', server: await startLcdd() },
    { name: 'Bare', server: await startBare() },
  ];
  for (const [driver, under] of Object.entries(UNDER_PERCENT))
    running.push({ name: `lcdhub, ${driver}`, under, server: await startDaemon({ lcd: { driver } }) });
  for (const { server } of running) await greet(server);

  await sleep(SETTLE_MS);
  const meters = running.map(({ server }) => meterCpu(server.pid));
  await sleep(SECONDS * 1000);

  const rows = running.map(({ name, under, server }, index) => {
    const [{ percent }, resident] = [meters[index](), residentMb(server.pid)];
    server.glasses.lcd.expect(GREETING);
    return [
      name,
      mb(resident),
      under && `at most ${MOST_MB} MB: ${verdict(resident <= MOST_MB)}`,
      `${percent.toFixed(2)}%`,
      under && `under ${under}%: ${verdict(percent < under)}`,
    ];
  });
  return section(
    'Idle (`idle`)',
    `Over ${SECONDS} s, with a text showing and checks, repairs and key polls on.`,
    table(['Program', 'Resident', 'Target', 'Share of a core', 'Target'], rows),
  );
}
