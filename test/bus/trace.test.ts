import { describe, expect, it } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';

const backpack = (keypad) => onBus('pcf8574', '16x2', { keypad });
const KEYPADS = {
  bv4218: onBus('bv4218', '16x2'),
  bv4618: onBus('bv4618', '16x2'),
  'bv4618-serial': onBus('bv4618-serial', '16x2'),
  'adafruit-plate': onBus('adafruit-plate', '16x2'),
  crystalfontz: onBus('crystalfontz', '16x2', { model: '533' }),
  'matrix-orbital': onBus('matrix-orbital', '16x2'),
  'a matrix on I2C': backpack({ driver: 'matrix' }),
  'a matrix on GPIO': backpack({ driver: 'gpio', rowPins: [5, 6, 13, 19], colPins: [12, 16, 20, 21] }),
  'buttons on GPIO': backpack({ driver: 'gpio', buttons: { Up: 5, Down: 6 } }),
  evdev: backpack({ driver: 'evdev', device: '/dev/input/by-id/numpad-event-kbd' }),
};

/** Two keys of each keypad become the digits 1 and 2. */
function withDigits(t) {
  const { map } = t.config.displays[0].keypads[0];
  const codes = Object.keys(map).map(Number);
  const digits = ['1', '2'].map((name) => codes.find((code) => map[code] === name));
  return digits.includes(undefined) ? codes.slice(0, 2) : digits;
}

const tracing = (lcd, given = {}) => testDaemon({ server: { logLevel: 'trace' }, displays: { lcd } }, given);
const transfersOf = (t) => t.logs.filter(({ msg }) => msg === 'Transfer');

/** The trace of a scene in which the first or the second key is pressed. If the two are equal, it hides the key. */
async function tracesOf(lcd, scene) {
  const traces = [];
  for (const which of [0, 1]) {
    const t = await tracing({ ...lcd, repairMs: 0 });
    const code = withDigits(t)[which];
    const press = async (holdMs = 100) => {
      t.keypad().press(code, holdMs);
      await t.clock.fastForward(holdMs + 300);
    };
    await scene(t, press);
    await t.clock.fastForward(300);
    await t.stop();
    const lines = transfersOf(t).map(({ bus, address, direction, bytes, detail }) =>
      [bus, address, direction, bytes, detail].join(),
    );
    expect(lines).not.toEqual([]);
    expect(t.events.filter(({ error }) => error?.code === 'driver-fault')).toEqual([]);
    traces.push(lines);
  }
  return traces;
}

async function expectHidden(lcd, scene) {
  const [first, second] = await tracesOf(lcd, async (t, press) => {
    // So that the start-up is old enough to be traced.
    await t.clock.fastForward(3200);
    await scene(t, press);
  });
  expect(first).toEqual(second);
}

const ask = async (t, question = {}) => {
  const prompt = await t.call('POST', '~/prompts', { type: 'pin', ...question });
  await t.clock.fastForward(400);
  return prompt;
};
const DOOR = {
  onKey: { digits: { ask: { type: 'pin', timeoutMs: 2000 }, then: { url: 'http://127.0.0.1:9179/unlock' } } },
};

describe('the trace', () => {
  it.each([
    ['pcf8574', { bus: 'i2c-1', address: '0x27', direction: 'read' }],
    ['bv4618-serial', { bus: 'ttyUSB0', direction: 'read' }],
    ['gpio', { bus: 'gpio', direction: 'write', pins: expect.any(Array) }],
  ])('shows the transfers of a %s', async (driver, expected) => {
    const t = await tracing(onBus(driver, '16x2'));
    await t.clock.fastForward(3500);
    expect(transfersOf(t)).toContainEqual(
      expect.objectContaining({ ...expected, bytes: expect.stringMatching(/^[\dA-F]{2}/) }),
    );
  });

  it('shows a virtual bus, and the error of a transfer', async () => {
    const virtual = await tracing({ driver: 'st7032', bus: 'virtual', size: '16x2' });
    expect(transfersOf(virtual)).toContainEqual(
      expect.objectContaining({ bus: 'virtual-lcd', address: '0x3E' }),
    );
    const t = await tracing(onBus('st7032', '16x2'), { beforeStart: (bench) => bench.unplug('lcd') });
    expect(transfersOf(t).at(-1)).toMatchObject({
      direction: 'write',
      error: expect.stringMatching(/^no-answer/),
    });
  });

  it('is not even loaded at another level', async () => {
    const t = await testDaemon({ displays: { lcd: onBus('pcf8574') } });
    expect([t.hub.buses.trace, transfersOf(t)]).toEqual([undefined, []]);
  });

  it('goes on after a PIN', async () => {
    const t = await tracing(KEYPADS.bv4618);
    await ask(t);
    await t.press([...'12#']);
    await t.clock.fastForward(4000);
    await t.write('PUT', '~/text', 'Hi');
    await t.stop();
    expect(transfersOf(t).map(({ bytes }) => bytes)).toContainEqual(expect.stringContaining('48 69'));
  });
});

describe.each(Object.entries(KEYPADS))('the keys of %s', (_, lcd) => {
  it('are traced while they are public', async () => {
    const [first, second] = await tracesOf(lcd, (_t, press) => press());
    expect(first).not.toEqual(second);
  });

  it('are hidden just before a PIN prompt, in it, after its timeout, and while the last is held', () =>
    expectHidden(lcd, async (t, press) => {
      await press();
      await ask(t, { timeoutMs: 1500 });
      for (let n = 0; n < 6; n++) await press();
      await press(5000);
    }));
});

describe('keys are hidden', () => {
  it.each(['bv4218', 'bv4618-serial', 'a matrix on I2C', 'a matrix on GPIO', 'evdev'])(
    'when the first digit opens the prompt, on %s',
    (name) => expectHidden({ ...KEYPADS[name], ...DOOR }, (_, press) => press()),
  );

  it('while a PIN prompt waits behind another', () =>
    expectHidden(KEYPADS.bv4618, async (t, press) => {
      await ask(t, { type: 'number', timeoutMs: 9000 });
      await ask(t, { timeoutMs: 1000 });
      await t.clock.fastForward(3500);
      await press();
      await t.clock.fastForward(8000);
    }));

  /** The board keeps its power and its keys, and the daemon drops them unseen when it returns. */
  async function typeDuringOutage(t, press) {
    t.bench.unplug('lcd');
    await press();
    await t.clock.fastForward(9000);
    t.bench.bus().wires.chips.add(t.emulator());
    await t.clock.fastForward(4000);
    expect(t.hub.displays.get('lcd').panel.status).toBe('online');
    t.emulator().lcd.violations.length = 0;
  }

  it('when they waited in the board of a door keypad', () =>
    expectHidden({ ...KEYPADS.bv4618, ...DOOR }, typeDuringOutage));

  it('when they waited in the board after a prompt had timed out', () =>
    expectHidden(KEYPADS.bv4618, async (t, press) => {
      await ask(t, { timeoutMs: 1000 });
      await t.clock.fastForward(1200);
      await typeDuringOutage(t, press);
    }));
});
