// The yardstick for an idle daemon: i2c-bus, making a recorded list of transfers over and over at their times.
import { Buffer } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';
import i2c from 'i2c-bus';

const { periodMs, transfers } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
for (const transfer of transfers) transfer.buffer = Buffer.from(transfer.bytes);
const bus = await i2c.openPromisified(1);

for (let fromMs = performance.now(); ; fromMs += periodMs) {
  for (const { atMs, afterPause, address, isRead, buffer, acknowledged } of transfers) {
    const waitMs = afterPause ? fromMs + atMs - performance.now() : 0;
    if (waitMs > 0) await sleep(Math.ceil(waitMs));
    try {
      await bus[isRead ? 'i2cRead' : 'i2cWrite'](address, buffer.length, buffer);
    } catch (error) {
      // The daemon's test for a stuck bus calls an address that nothing has.
      if (acknowledged) throw error;
    }
  }
}
