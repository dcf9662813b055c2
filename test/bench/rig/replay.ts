import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { plugBoards } from './boards.js';
import { programPath, startChild } from './child.js';
import { plugKeypad } from './keypad-kinds.js';
import { scratchDir } from './scope.js';

/** A shorter gap between two transfers is the daemon's own slowness, and the bare loop goes straight on. */
const PAUSE_MS = 1;

/** Records all that a daemon does on its bus for `periodMs`, and starts a bare loop that does the same. */
export async function startReplay(wire, display: object, periodMs: number) {
  const heard = [];
  const listen = (transfer) => heard.push(transfer);
  wire.on('transfer', listen);
  await sleep(periodMs);
  wire.off('transfer', listen);
  const transfers = heard.map(({ startMs, address, direction, bytes, acknowledged }, index) => ({
    atMs: startMs - heard[0].startMs,
    afterPause: index === 0 || startMs - heard[index - 1].endMs >= PAUSE_MS,
    address,
    acknowledged,
    isRead: direction === 'read',
    bytes: [...bytes],
  }));
  const file = join(await scratchDir(), 'transfers.json');
  await writeFile(file, JSON.stringify({ periodMs, transfers }));

  const { glasses, env } = await plugBoards({ pad: display });
  await plugKeypad(glasses.pad);
  const { pid } = startChild(process.execPath, [programPath('replay.js'), file], { env });
  return { pid, glasses };
}
