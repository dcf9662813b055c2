import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { I2cBus } from '../../drivers/bus/i2c/bus.js';
import { I2cLink } from '../../drivers/bus/i2c/link.js';
import { monotonicMs } from '../stand-in/monotonic.js';
import { TestClock } from '../support/clock.js';
import { chipAt, failure, PATIENTLY } from './chips.js';
import { DIST, i2cRig } from './i2c-rig.js';

async function inChild(env, script) {
  const args = ['--input-type=module', '-e', script];
  const { stdout } = await promisify(execFile)(process.execPath, args, { env: { ...process.env, ...env } });
  return stdout.trim();
}

describe('the i2c-dev stand-in', () => {
  it('holds the caller for nine clocks a byte and two more', async () => {
    const { transport, bus } = await i2cRig({ clockHz: 10_000 });
    const transfers = bus.record();
    bus.plug(chipAt(0x27));
    await transport.write(0x27, new Uint8Array(19));
    expect(transfers[0].endMs - transfers[0].startMs).toBeCloseTo(18.2);
    expect(monotonicMs()).toBeGreaterThanOrEqual(transfers[0].endMs);
  });

  it("keeps the caller's pause between two transfers, however late the first is served", async () => {
    const { standIn, bus } = await i2cRig();
    const chip = chipAt(0x27);
    bus.plug(chip);
    bus.once('transfer', () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20));
    await inChild(
      standIn.env,
      `const bus = (await import('i2c-bus')).openSync(1);
       bus.i2cWriteSync(0x27, 1, Buffer.of(1));
       for (const due = performance.now() + 5; performance.now() < due; );
       bus.i2cWriteSync(0x27, 1, Buffer.of(2));`,
    );
    const [first, second] = chip.wires;
    expect(second.startMs - first.startMs - first.byteMs).toBeGreaterThanOrEqual(5);
  });

  it('leaves alone a file that gets the descriptor number of a closed bus', async () => {
    const { standIn } = await i2cRig();
    const output = await inChild(
      standIn.env,
      `import fs from 'node:fs';
       const bus = fs.openSync('/dev/i2c-1', 'r+');
       fs.closeSync(bus);
       const file = fs.openSync(process.execPath, 'r');
       console.log(file === bus, fs.readSync(file, Buffer.alloc(4)));`,
    );
    expect(output).toBe('true 4');
  });

  it("shows a bus's clock rate in the child's sysfs", async () => {
    const { standIn } = await i2cRig({ clockHz: 400_000 });
    const script = `import { busClockHz } from '${DIST}drivers/bus/i2c/sysfs.js';
      console.log(String(busClockHz('/dev/i2c-1')));`;
    expect(await inChild(standIn.env, script)).toBe('400000');
  });

  it('hangs a transfer until it is released, and the bus then recovers', async () => {
    const { transport, bus } = await i2cRig();
    const clock = new TestClock();
    const link = new I2cLink(new I2cBus(bus.device, bus.clockHz, transport, clock), { address: 0x27 });
    const chip = chipAt(0x27);
    bus.plug(chip);
    bus.hang();
    const hung = failure(link.write([1]));
    await expect.poll(() => bus.hanging, PATIENTLY).toBe(1);
    expect((await clock.run(hung)).code).toBe('bus-stuck');

    bus.release();
    await expect.poll(() => link.write([2]), PATIENTLY).toBeUndefined();
    expect(chip.data).toEqual([1, 2]);
  });
});
