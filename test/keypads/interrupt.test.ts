import { describe, expect, test } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { boards } from '../../drivers/registry.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { ask, heard, presses, tapped } from './support.js';

const PIN = 4;
const NAMES = ['matrix', ...boards.filter((board) => board.hasInterruptLine).map(({ name }) => name)];

function document(name, keypad = {}, more = {}) {
  const own = { interruptPin: PIN, ...keypad };
  const lcd =
    name === 'matrix'
      ? onBus('pcf8574', '16x2', { keypad: { driver: name, ...own }, ...more })
      : onBus(name, '16x2', { keypad: own, ...more });
  return { displays: { lcd } };
}

/** `wire` stands between the keypad's line and the pin: `forced` is a level, or `open` for a wire that is off. */
async function start(name, { forced, variant, beforeStart } = {}) {
  const wire = { forced };
  const id = name === 'matrix' ? 'lcd.keypad0' : 'lcd';
  const t = await testDaemon(document(name), {
    variants: { [id]: variant },
    beforeStart(bench) {
      const line = bench.emulators.get(id).interruptLine.wireTo(PIN);
      const { sense } = line;
      line.sense = (pin) => (wire.forced === 'open' ? undefined : (wire.forced ?? sense(pin)));
      bench.gpio().chip.connect(line);
      beforeStart?.(bench);
    },
  });
  await t.clock.advance(500);
  const { config, connection } = t.hub.inputs.get('lcd').keypads[0];
  const keypad = connection?.driver ?? t.hub.displays.get('lcd').connection.driver.keypad;
  const poll = keypad.poll.bind(keypad);
  const polls = [];
  keypad.poll = (...given) => (polls.push(t.clock.now()), poll(...given));
  return {
    ...{ ...t, id },
    keys: Object.values(config.map).slice(0, 3),
    force(level) {
      wire.forced = level;
      t.keypad().interruptLine.update();
    },
    async pollsIn(ms) {
      polls.length = 0;
      await t.clock.fastForward(ms);
      return polls.length;
    },
    async state() {
      const { warnings, keypads } = await t.call('GET', '~');
      return { warnings, ...keypads[0].interrupt };
    },
  };
}

const WORKING = { pin: PIN, inUse: true, warnings: [] };
const polledSince = (cause) => ({ pin: PIN, inUse: false, warnings: [expect.stringMatching(cause)] });
const timeOf = async (t, press) => {
  const [fromMs, before] = [t.clock.now(), presses(t).length];
  press();
  await t.clock.until(() => presses(t).length > before, 2000);
  return t.clock.now() - fromMs;
};

describe.each(NAMES)('the interrupt line of a %s', (name) => {
  test('leaves one poll a second, and gets each key out within 10 ms of its read', async () => {
    const t = await start(name);
    await t.press(t.keys);
    expect([presses(t), await t.state()]).toEqual([t.keys, WORKING]);
    expect(await t.pollsIn(4000)).toBeLessThanOrEqual(4);
    await t.clock.advance(300);
    const code = t.events.find(({ type }) => type === 'key').code;
    // A matrix bounces for 5 ms and is scanned twice. The ByVac boards pause before each reply.
    const readMs = { 'adafruit-plate': 2, bv4218: 13 }[name] ?? 9;
    expect(await timeOf(t, () => t.keypad().press(code))).toBeLessThan(10 + readMs);
  });

  test('gives the same presses, repeats and releases as polling', async () => {
    const logs = [];
    for (const t of [await start(name), await start(name, { forced: false })]) {
      await t.press([t.keys[0]]);
      const { code } = t.events.find(({ type }) => type === 'key');
      for (const holdMs of [750, 60, 60]) t.keypad().press(code, holdMs);
      await t.clock.advance(1500);
      logs.push(heard(t));
    }
    expect(logs[0]).toEqual(logs[1]);
    expect(logs[0].filter((line) => line.endsWith('press'))).toHaveLength(4);
  });

  test.each([
    ['not wired', 'open', /GPIO 4 did not go low.*polled instead.*Check the wire/],
    ['stuck high', true, /did not go low/],
    ['stuck low', false, /stays low.*Check the wire/],
  ])('that is %s costs no key, and is used again once mended', async (_, forced, cause) => {
    const t = await start(name, { forced });
    await t.press(t.keys);
    await t.clock.advance(1000);
    expect([presses(t), await t.state()]).toEqual([t.keys, polledSince(cause)]);
    expect(await t.pollsIn(1000)).toSatisfy((polls) => polls >= 25 && polls <= 60);
    expect(t.logs.filter(({ msg }) => cause.test(msg))).toHaveLength(1);

    t.force(undefined);
    await t.clock.advance(300);
    await t.press(t.keys);
    expect([presses(t), await t.state()]).toEqual([[...t.keys, ...t.keys], WORKING]);
  });

  test('works on a virtual bus', async () => {
    const t = await testDaemon(document(name, {}, { bus: 'virtual' }));
    const [key] = (await t.call('GET', '~')).capabilities.keys;
    for (let twice = 0; twice < 2; twice++) {
      await t.call('POST', '~/keys', { key });
      await t.clock.advance(400);
    }
    const { keypads } = await t.call('GET', '~');
    expect([presses(t), keypads[0].interrupt]).toEqual([[key, key], { pin: PIN, inUse: true }]);
  });
});

describe('on a matrix', () => {
  test('a pin that is taken leaves it polled, until the pin is free', async () => {
    const claim = { consumer: 'onewire@4', lines: [{ pin: PIN, mode: 'input', high: true }] };
    const t = await start('matrix', { beforeStart: (bench) => bench.gpio().chip.claim(claim, 0) });
    await t.press('1');
    expect(await t.state()).toEqual(polledSince(/cannot be opened.*"onewire@4".*another pin/));
    t.bench.gpio().chip.release(claim, 0);
    await t.clock.fastForward(10_000);
    await t.press('2');
    expect([heard(t), await t.state()]).toEqual([tapped('12'), WORKING]);
  });

  test('a GPIO chip that goes away costs no key', async () => {
    const t = await start('matrix');
    await t.press('1');
    t.bench.gpio().unplug();
    await t.press('23');
    expect([heard(t), await t.state()]).toEqual([tapped('123'), polledSince(/does not exist/)]);
  });

  test('a line that keeps changing is let go, rather than answered with a poll each time', async () => {
    const t = await start('matrix');
    await t.press('1');
    const chatter = (level) => t.clock.after(0.2, () => (t.force(level), chatter(!level)));
    chatter(false);
    expect(await t.pollsIn(1000)).toBeLessThan(200);
    expect([await t.state(), t.bench.gpio().chip.claims.size]).toEqual([
      polledSince(/keeps changing.*10 kΩ/),
      0,
    ]);
    await t.press('2');
    expect(heard(t)).toEqual(tapped('12'));
  });

  test('a wire that comes off is found by a slow poll, and the PIN that it may have spoilt starts over', async () => {
    const t = await start('matrix');
    const prompt = await ask(t, { type: 'pin' });
    await t.press('1');
    t.force('open');
    t.keypad().press(1, 1100);
    await t.clock.advance(1500);
    expect(await t.state()).toEqual(polledSince(/did not go low/));
    await t.clock.advance(5000);
    await t.press('47#');
    expect(await prompt()).toMatchObject({ value: '47' });
  });

  test('it heals after a pulled cable, and after a power dip that no transfer saw', async () => {
    const t = await start('matrix');
    await t.press('1');
    t.bench.unplug(t.id);
    await t.clock.advance(2000);
    expect((await t.call('GET', '~')).keypads).toMatchObject([{ status: 'offline' }]);
    t.bench.plug(t.id);
    await t.clock.advance(2100);
    await t.press('2');
    t.keypad().powerCycle();
    await t.clock.advance(1100);
    await t.press('3');
    expect([heard(t), await t.state()]).toEqual([tapped('123'), WORKING]);
  });

  test('a chip whose INT also answers the scan is still trusted', async () => {
    const t = await start('matrix', { variant: { interruptsOnWrite: true } });
    await t.press('1');
    t.keypad().press(1, 2050);
    expect(await t.pollsIn(2500)).toBeLessThan(150);
    expect([presses(t), await t.state()]).toEqual([['1', '2'], WORKING]);
  });

  test('a reload frees the pin', async () => {
    const t = await start('matrix');
    await t.reload(document('matrix', { interruptPin: 5 }));
    expect([PIN, 5].map((pin) => t.bench.gpio().chip.consumerOf(pin))).toEqual([undefined, 'lcdhub']);
  });
});

describe('the config', () => {
  const matrix = { driver: 'matrix', interruptPin: PIN };
  const buttons = { driver: 'gpio', buttons: { Select: PIN } };
  test.each([
    [{ ...buttons, interruptPin: 5 }, /interruptPin: this gpio keypad has no interrupt line.*matrix/],
    [[buttons, matrix], /keypad\[1\].interruptPin: GPIO 4 is already in buttons of the gpio keypad/],
    [[false, matrix, buttons], /keypad\[2\].buttons: GPIO 4 is already in interruptPin of the matrix keypad/],
    [[matrix, { ...matrix, address: 0x21 }], /keypad\[1\].interruptPin: GPIO 4 is already in interruptPin/],
    [{ ...matrix, interruptPin: 3 }, /GPIO 3 is a line of \/dev\/i2c-1/],
    [{ ...matrix, interruptPin: 37 }, /interruptPin: .*27/],
  ])('refuses %j', (keypad, message) => {
    expect(() => resolveConfig({ displays: { lcd: onBus('pcf8574', '16x2', { keypad }) } })).toThrow(message);
  });

  test("refuses it on a board's keypad that has no line", () => {
    expect(() => resolveConfig(document('matrix-orbital'))).toThrow(/keypad has no interrupt line/);
  });
});
