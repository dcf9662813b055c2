import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { StateDirInUse } from '../../server/store/store.js';
import { openStore, scratchDir } from './rig.js';

/** Resolves once the daemon has saved at least once. */
async function startDaemon(dir) {
  const script = join(import.meta.dirname, 'busy-daemon.js');
  const child = spawn(process.execPath, [script, dir], { stdio: ['ignore', 'pipe', 'inherit'] });
  const exit = once(child, 'exit');
  const kill = () => (child.kill('SIGKILL'), exit);
  onTestFinished(kill);
  await new Promise((resolve, reject) => {
    let printed = '';
    child.stdout.on('data', (data) => (printed += data).includes('saving\nsaving') && resolve());
    exit.then(() => reject(new Error('The daemon ended. Has `npm run build` run?')));
  });
  return { child, kill };
}

describe('the state directory', () => {
  it.each([
    ['a short path', ''],
    ['a path too long for a socket', 'long'.repeat(40)],
  ])('takes one daemon at a time at %s', async (_name, leaf) => {
    const dir = join(scratchDir(), leaf);
    const first = await openStore(dir);
    for (let attempt = 0; attempt < 8; attempt++) {
      await expect(openStore(dir)).rejects.toThrow(/Another lcdhub.*LCDHUB_STATE_DIR/);
    }
    await first.store.close();
    expect(readdirSync(dir)).toEqual([]);
    expect((await openStore(dir)).warnings).toEqual([]);
  });

  it('goes to exactly one of many that start together', async () => {
    for (let round = 0; round < 20; round++) {
      const dir = scratchDir();
      const starts = await Promise.allSettled(Array.from({ length: 6 }, () => openStore(dir)));
      expect(starts.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
      expect(starts.filter(({ reason }) => reason instanceof StateDirInUse)).toHaveLength(5);
    }
  });

  it('stays with a daemon that is only paused', async () => {
    const dir = scratchDir();
    (await startDaemon(dir)).child.kill('SIGSTOP');
    await expect(openStore(dir)).rejects.toThrow(StateDirInUse);
  });

  it('is free at once, with a file that opens, after kill -9 at any step of a save', async () => {
    const dir = scratchDir();
    for (let steps = 1; steps <= 8; steps++) {
      const { kill } = await startDaemon(dir);
      await expect(openStore(dir)).rejects.toThrow(StateDirInUse);
      await new Promise((resolve) => {
        let seen = 0;
        const watcher = watch(dir, () => ++seen === steps && resolve(kill().then(() => watcher.close())));
      });
      const { store, warnings } = await openStore(dir);
      expect(warnings).toEqual([]);
      expect(store.saved('hall').text.split(' ')).toHaveLength(200_001);
      await store.close();
    }
    expect(readdirSync(dir).filter((name) => name.endsWith('.sock'))).toEqual([]);
  });
});
