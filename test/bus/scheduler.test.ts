import { describe, expect, it } from 'vitest';
import { I2cBus } from '../../drivers/bus/i2c/bus.js';
import { Scheduler } from '../../drivers/bus/scheduler.js';
import { sleep } from '../../drivers/clock.js';
import { TestClock } from '../support/clock.js';
import { failure, virtualBus } from './chips.js';

const NORMAL = { urgent: false, wireMs: 1 };

function rig() {
  const clock = new TestClock();
  const scheduler = new Scheduler('/dev/i2c-1', clock);
  const log = [];
  const turn = (name, urgent = false) =>
    scheduler.run({ urgent, wireMs: 1 }, async () => {
      log.push(name);
      await sleep(clock, 1);
      log.push(name.toUpperCase());
    });
  return { clock, scheduler, turn, order: () => log.join('') };
}

describe('turns', () => {
  it('runs one at a time, in the order of asking', async () => {
    const { clock, scheduler, turn, order } = rig();
    const turns = Promise.all([turn('a'), turn('b'), turn('c')]);
    expect(scheduler.waiting).toBe(2);
    await clock.run(turns);
    expect(order()).toBe('aAbBcC');
    expect(scheduler.stats.busyMs).toBeCloseTo(3);
    await clock.advance(1001);
    expect(clock.pendingTimers).toBe(0);
  });

  it('lets urgent turns pass the waiting ones, but not the running one', async () => {
    const { clock, turn, order } = rig();
    await clock.run(Promise.all([turn('a'), turn('b'), turn('k', true), turn('l', true)]));
    expect(order()).toBe('aAkKlLbB');
  });

  it("lets a board's turn pass the others once its key poll waits for it, but not another poll", async () => {
    const { clock, addDisplay } = virtualBus();
    const order = [];
    const links = [32, 33, 34, 35, 36].map((address) => addDisplay(address).link);
    const write = (link) => link.write([0]).then(() => order.push(link.address));
    let isDue = false;
    links[2].isPollDue = () => false;
    links[3].isPollDue = () => isDue;
    const writes = [...links.slice(0, 4).map(write), links[4].urgently(() => write(links[4]))];
    isDue = true;
    await clock.run(Promise.all(writes));
    expect(order).toEqual([32, 36, 35, 33, 34]);
  });

  it('takes flooded displays in rotation', async () => {
    const { clock, addDisplay } = virtualBus();
    const order = [];
    const flood = async (address) => {
      const { link } = addDisplay(address);
      for (let n = 0; n < 3; n++) await link.write([0]).then(() => order.push(address));
    };
    await clock.run(Promise.all([flood(32), flood(33), flood(34)]));
    expect(order).toEqual([32, 33, 34, 32, 33, 34, 32, 33, 34]);
  });

  it('carries on after a turn that fails or throws', async () => {
    const { clock, scheduler, turn, order } = rig();
    const rejects = failure(scheduler.run(NORMAL, () => Promise.reject(new Error('no'))));
    const throws = failure(scheduler.run(NORMAL, () => JSON.parse('{')));
    await clock.run(Promise.all([rejects, throws, turn('a')]));
    expect([order(), scheduler.stats.errors]).toEqual(['aA', 2]);
  });
});

describe('a hung transfer', () => {
  it('fails itself and all that wait, starts nothing more, and frees the bus when it ends', async () => {
    const { clock, scheduler, turn, order } = rig();
    let end;
    const hung = scheduler.run(NORMAL, () => new Promise((_, reject) => (end = reject)));
    const errors = await clock.run(Promise.all([hung, turn('a'), turn('k', true)].map(failure)), 2000);
    errors.push(await failure(turn('b')));
    expect(errors.map((error) => error.code)).toEqual(Array(4).fill('bus-stuck'));

    end(new Error('timed out at last'));
    await clock.advance(0);
    await clock.run(turn('c'));
    expect([order(), scheduler.stats.errors]).toEqual(['cC', 1]);
  });

  it('is blamed on the wires only on I2C', async () => {
    const { clock, scheduler } = rig();
    const i2c = new I2cBus('/dev/i2c-1', 100_000, undefined, clock);
    const hang = (on) => failure(on.run(NORMAL, () => new Promise(() => undefined)));
    const errors = await clock.run(Promise.all([scheduler, i2c.scheduler].map(hang)), 2000);
    expect(errors.map(({ cure }) => /short circuit|too busy/.exec(cure)?.[0])).toEqual([
      'too busy',
      'short circuit',
    ]);
  });

  it('is not what a long transfer on a slow wire is taken for', async () => {
    const { clock, scheduler } = rig();
    const slow = scheduler.run({ urgent: false, wireMs: 5000 }, () => sleep(clock, 5000).then(() => 'done'));
    expect(await clock.run(slow)).toBe('done');
  });

  it('is not what a stalled process is taken for', async () => {
    const { clock, scheduler } = rig();
    let end;
    const transfer = scheduler.run(NORMAL, () => new Promise((resolve) => (end = resolve)));
    // Three seconds pass at a stroke. Node then runs overdue timers before it looks at finished I/O.
    clock.time += 3000;
    await clock.advance(0);
    end('done');
    expect(await transfer).toBe('done');
  });
});
