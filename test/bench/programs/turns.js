// Loaded into the daemon. Between the messages `start` and `stop` it times every turn of the event loop.
import { Buffer } from 'node:buffer';
import { openSync, readSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { setImmediate } from 'node:timers';

const schedstat = openSync('/proc/thread-self/schedstat', 'r');
const buffer = Buffer.alloc(128);

/** `queuedMs` is how long this thread has waited for a core, so far. */
function mark() {
  const queued = () =>
    buffer.toString('latin1', 0, readSync(schedstat, buffer, 0, buffer.length, 0)).split(' ')[1];
  for (;;) {
    const [before, atMs, after] = [queued(), performance.now(), queued()];
    // A wait between the readings would be counted in the wrong turn.
    if (before === after) return { atMs, queuedMs: Number(after) / 1e6 };
  }
}

let longest;

function watch(record, last) {
  setImmediate(() => {
    const now = mark();
    const wallMs = now.atMs - last.atMs;
    record.wallMs = Math.max(record.wallMs, wallMs);
    record.ownMs = Math.max(record.ownMs, wallMs - (now.queuedMs - last.queuedMs));
    if (record === longest) watch(record, now);
    else process.send(record);
  });
}

process.on('message', (message) => {
  longest = message === 'start' ? { wallMs: 0, ownMs: 0 } : undefined;
  if (!longest) return;
  watch(longest, mark());
  process.send('started');
});
