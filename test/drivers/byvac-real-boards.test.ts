import { describe, expect, test } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';
import { spoil } from '../support/faults.js';
import { rows } from '../support/glass.js';
import { FULL, presses, show, warningsOf } from './byvac-daemon.js';

const command = (t, name, args = {}) =>
  t.answer(t.request('POST', `~/device/${name}`, { ...args, confirm: true }));
const refuseReads = (bench) => spoil(bench.bus(), ({ read }) => (read ? 0 : undefined));
const reading = (byte) => (bench) => {
  bench.emulators.get('lcd').read = (_, length) => new Uint8Array(length).fill(byte);
};

describe('a board that shows text is not kept offline', () => {
  test.each([
    ['a BV4208 without command 55', 'bv4208', { lacks: [0x55] }, /test pattern/],
    ['a BV4218 without command 55', 'bv4218', { lacks: [0x55] }, /test pattern/, '12'],
    ['a BV4208 that refuses reads', 'bv4208', {}, /no read/, '', refuseReads],
    ['a BV4218 that refuses reads', 'bv4218', {}, /no read/, '', refuseReads],
    ['a BV4218 whose keys need a repeated start', 'bv4218', { needsRepeatedStart: true }, /repeatedStart/],
    ['a BV4618 with another ID', 'bv4618', { id: 4619 }, /4619/, '12'],
    ['a BV4618 that reads as FF', 'bv4618', {}, /ID/, '', reading(0xff)],
    ['a BV4618 that reads as a key', 'bv4618', {}, /ID/, '', reading(0xee)],
    ['a BV4618 that refuses reads', 'bv4618', {}, /no read/, '', refuseReads],
    ['a BV4618 without a version', 'bv4618', { version: [] }, /version/, '12'],
    ['a serial BV4618 with another ID', 'bv4618-serial', { id: 4619 }, /4619/, '12'],
    ['a serial BV4618 without a version', 'bv4618-serial', { version: [] }, /version/, '12'],
    ['a serial BV4618 whose TX is not wired', 'bv4618-serial', { txWired: false }, /txWired: false/],
  ])('%s', async (_, driver, variant, warning, keys = '', beforeStart = undefined) => {
    const t = await show(driver, variant, { beforeStart });
    await t.press(keys);
    await t.clock.fastForward(16_000);
    expect([t.glass(), presses(t)]).toEqual([FULL, keys]);
    expect(t.events.filter(({ status }) => status === 'offline')).toEqual([]);
    expect(await warningsOf(t)).toContainEqual(expect.stringMatching(warning));
  });

  test.each(['[k', '[n'])('a serial BV4618 that never answers ESC %s', async (query) => {
    const beforeStart = (bench) => {
      const emulator = bench.emulators.get('lcd');
      const answer = emulator.answer.bind(emulator);
      emulator.answer = (text) => (text === query ? '' : answer(text));
    };
    const t = await show('bv4618-serial', {}, { beforeStart });
    // Keys are counted only after a failure.
    t.emulator().powerCycle();
    await t.clock.fastForward(16_000);
    expect([t.glass(), t.events.filter(({ status }) => status === 'offline')]).toEqual([FULL, []]);
    expect(await warningsOf(t)).toEqual([expect.stringMatching(/keys/)]);
  });

  test.each(['bv4618', 'bv4218'])('a %s whose reads work again gets its keys back', async (driver) => {
    let mend;
    const beforeStart = (bench) => (mend = refuseReads(bench));
    const t = await show(driver, {}, { beforeStart, settings: { repairMs: 0 } });
    mend();
    await t.clock.fastForward(2000);
    await t.press('12');
    expect([presses(t), (await t.call('GET', '~')).warnings]).toEqual(['12', []]);
  });

  test.each(['bv4618', 'bv4218'])(
    'a %s that refuses reads is still missed when it is unplugged',
    async (driver) => {
      const t = await show(driver, {}, { beforeStart: refuseReads });
      t.bench.unplug('lcd');
      await t.clock.fastForward(2000);
      expect((await t.call('GET', '~')).status).toBe('offline');
    },
  );

  test('a serial BV4618 gets its keys once TX is wired, but not the presses from before', async () => {
    const t = await show('bv4618-serial', { txWired: false });
    await t.press('9');
    t.emulator().txWired = true;
    await t.clock.fastForward(10_000);
    await t.press('12');
    expect([t.glass(), presses(t), (await t.call('GET', '~')).warnings]).toEqual([FULL, '12', []]);
  });

  test.each([[[0xdd]], [[0x12, 0x0a]], [[1, 7, 0]]])(
    'a reply %j that was never read is read off',
    async (reply) => {
      const t = await show('bv4618', { queuesReplies: true, reply });
      await t.press('12');
      expect([presses(t), await warningsOf(t)]).toEqual(['12', []]);
      expect((await command(t, 'info')).body).toEqual({ id: 4618, firmware: '1.7' });
    },
  );

  test('a BV4208 without command 55 can still be given a sign-on message and an address', async () => {
    const t = await show('bv4208', { lacks: [0x55], stuckTopBit: true });
    expect((await command(t, 'set-sign-on', { text: 'Mine' })).status).toBe(200);
    expect((await command(t, 'set-address', { address: 0x51, permanent: true })).status).toBe(200);
    t.emulator().powerCycle();
    expect([t.emulator().address, t.glass()[0].trim()]).toEqual([0x51, 'Mine']);
  });
});

describe.each(['bv4618', 'bv4618-serial'])('a %s with firmware before 1.2', (driver) => {
  test.each([[[1, 1]], [[0, 7]]])(
    '%j never scrolls: its last cell is left alone, also in repair',
    async (version) => {
      const t = await show(driver, { version });
      const spared = FULL.with(3, `${FULL[3].slice(0, -1)} `);
      const seen = new Set();
      const endMs = t.clock.now() + 9000;
      await t.clock.until(() => (seen.add(t.glass().join()), t.clock.now() > endMs));
      expect([...seen]).toEqual([spared.join()]);
      expect(await warningsOf(t)).toEqual([expect.stringMatching(/last cell/)]);
      expect((await command(t, 'set-scrolling', { enabled: false })).body.code).toBe('not-supported');
    },
  );
});

test('old firmware that cannot be asked for its version shows every cell and never scrolls', async () => {
  const t = await show('bv4618-serial', { version: [1, 1] }, { settings: { txWired: false } });
  await t.clock.fastForward(16_000);
  expect(t.glass()).toEqual(FULL);
});

test.each([
  ['set-sign-on', { text: 'Hi' }, [1, 2]],
  ['write-data', { data: [10] }, [1, 3]],
])('%s %j is refused by serial firmware %j, which would ignore it', async (name, args, version) => {
  const t = await show('bv4618-serial', { version });
  expect([(await command(t, name, args)).body.code, t.glass()]).toEqual(['not-supported', FULL]);
});

describe.each(['bv4208', 'bv4218'])('a %s', (driver) => {
  test.each([
    [{}, ['Doorbell']],
    [{ row: 1, col: 3 }, ['', '   Doorbell']],
  ])('prints a message at a known place after a repair pass, given %j', async (place, lines) => {
    const t = await testDaemon({ displays: { lcd: onBus(driver, '16x2') } });
    await command(t, 'store-message', { offset: 100, text: 'Doorbell' });
    await t.clock.fastForward(9000);
    await command(t, 'print-message', { offset: 100, ...place });
    expect(t.glass()).toEqual(rows('16x2', ...lines));
  });

  test('prints a message where an instruction has put the cursor, and not off the display', async () => {
    const t = await testDaemon({ displays: { lcd: onBus(driver, '16x2') } });
    await command(t, 'store-message', { offset: 100, text: 'Bell' });
    expect((await command(t, 'print-message', { offset: 100, row: 2 })).status).toBe(400);
    await command(t, 'instruction', { byte: 0xc2 });
    await command(t, 'print-message', { offset: 100 });
    expect(t.glass()).toEqual(rows('16x2', '', '  Bell'));
  });

  test.each([0, 4, 15, 0xff])('refuses set-sign-on when it reports offset %i', async (signOnOffset) => {
    const t = await show(driver, { signOnOffset });
    const { body } = await command(t, 'set-sign-on', { text: 'Hello' });
    expect([body.code, t.emulator().eepromWrites]).toEqual(['not-supported', 0]);
  });

  test.each([
    ['factory-reset', 0x96],
    ['reset', 0x95],
  ])('fails a %s that it ignores, and stays where it is', async (name, code) => {
    const t = await show(driver, { lacks: [code] });
    expect((await command(t, name)).body.code).toBe('verify-failed');
    await t.clock.fastForward(1000);
    expect([t.emulator().address, t.emulator().eepromWrites, t.glass()]).toEqual([0x21, 0, FULL]);
    expect(await t.call('GET', '~')).toMatchObject({ address: 0x21, status: 'online', warnings: [] });
  });
});

test.each([0, 8, 15, 0xff])(
  'a BV4218 refuses write-key-map when it reports offset %i',
  async (keyMapOffset) => {
    const t = await show('bv4218', { keyMapOffset });
    const { body } = await command(t, 'write-key-map', { codes: Array(12).fill(1) });
    expect([body.code, t.emulator().eepromWrites]).toEqual(['not-supported', 0]);
  },
);

test.each(['bv4618', 'bv4618-serial'])(
  '%s: write-data after glyphs were sent again shows at the top left',
  async (driver) => {
    const t = await testDaemon({ displays: { lcd: onBus(driver, '16x2') } });
    await t.write('PUT', '~/lines/1', 'ń');
    const { glyphRows } = t.emulator().lcd.counts;
    await t.clock.until(() => t.emulator().lcd.counts.glyphRows > glyphRows);
    await command(t, 'write-data', { data: [0x48, 0x69] });
    expect(t.glass()[0].trim()).toBe('Hi');
  },
);

test.each([
  ['bv4618', 'factory-reset', { address: 0x40 }],
  ['bv4618-serial', 'factory-reset', {}],
  ['bv4618-serial', 'reset', {}],
])('a %s fails a %s that it ignores', async (driver, name, settings) => {
  const t = await show(driver, { ignoresResets: true }, { settings });
  expect((await command(t, name)).body.code).toBe('verify-failed');
  await t.clock.fastForward(3000);
  expect(t.glass()).toEqual(FULL);
});

test.each(['reset', 'factory-reset'])(
  'the bus is idle for two seconds after a BV4618 gets %s',
  async (name) => {
    const keypad = { driver: 'matrix', bus: '/dev/i2c-1', address: 0x20, size: '4x4' };
    const t = await testDaemon({
      displays: { lcd: onBus('bv4618'), other: onBus('pcf8574', '16x2', { keypad }) },
    });
    await t.write('PUT', '/v1/displays/other/text', {
      text: 'A marquee that keeps the bus busy',
      overflow: 'scroll',
    });
    const times = [];
    let resetAtMs;
    spoil(t.bench.bus(), ({ bytes, address }) => {
      if (resetAtMs !== undefined) times.push(t.clock.now() - resetAtMs);
      else if (address === 0x31 && [0x43, 0x44].includes(bytes?.[1])) resetAtMs = t.clock.now();
    });
    const reset = t.request('POST', `~/device/${name}`, { confirm: true });
    await t.clock.until(() => resetAtMs !== undefined, 10_000, 6);
    const scan = t.request('POST', '/v1/buses/i2c-1/scan');
    expect([(await t.answer(reset)).status, (await t.answer(scan)).status]).toEqual([200, 200]);
    expect(times[0]).toBeGreaterThan(2000);
    expect(t.events.filter(({ status }) => status === 'offline')).toEqual([]);
  },
);

test.each([
  ['bv4618', 0xee],
  ['bv4618-serial', 0xee],
  ['bv4218', 0],
])('the interrupt line of a %s is low until its keys are read', async (driver, code) => {
  const t = await show(driver, {});
  const { interruptLine } = t.emulator();
  expect(interruptLine.isLow()).toBe(false);
  t.emulator().press(code);
  t.emulator().press(code);
  expect(interruptLine.isLow()).toBe(true);
  await t.clock.until(() => !interruptLine.isLow(), 200);
  await t.clock.advance(50);
  expect(presses(t)).toBe('11');
});
