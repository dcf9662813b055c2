import { describe, expect, test, vi } from 'vitest';
import { eventsOf, forgive, start, wireOf } from '../conformance/boards.js';
import { lcdprocDaemon } from '../lcdproc/rig.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { spoil, spoilOnce } from '../support/faults.js';
import { appearance, rows } from '../support/glass.js';

const PAD = ['Up', 'Down', 'Left', 'Right', 'Select', 'Back'];
const MODULES = [
  { driver: 'matrix-orbital', settings: {}, isKey: (bytes) => bytes[0] >= 0x41 },
  { driver: 'crystalfontz', settings: { model: 635 }, isKey: (bytes) => bytes[0] === 0x80 },
];
const ADAFRUIT = { driver: 'matrix-orbital', settings: { dialect: 'adafruit' } };
const lit = (t) => t.emulator().outputs.flatMap((on, index) => (on ? [index] : []));

describe.each(MODULES)('the keys of $driver', (module) => {
  /** `heard` has the presses and the losses, in order. */
  async function keypad() {
    const t = await start(module);
    const heard = [];
    vi.spyOn(t.hub.inputOf(t.display).prompts, 'lost').mockImplementation(() => void heard.push('lost'));
    t.hub.events.subscribe(({ action, key }) => action === 'press' && heard.push(key));
    const { map } = t.display.config.keypads[0];
    const wire = wireOf(t.bench, module.driver);
    return {
      ...{ ...t, heard, wire },
      hold: (key, ms) => t.emulator().press(Number(Object.keys(map).find((code) => map[code] === key)), ms),
      actions: () => eventsOf(t, 'key').map(({ action }) => action),
      loseNextReport: () => spoilOnce(wire, ({ read, bytes }) => Boolean(read) && module.isKey(bytes)),
    };
  }

  test('arrive once, in order and with their releases, through a flood and a repaint', async () => {
    const t = await keypad();
    const keys = [...PAD, ...PAD, ...PAD];
    for (const key of keys) t.hold(key);
    for (let n = 0; n < 150; n++) {
      await t.request('PUT', '~/text', String(n % 10).repeat(80));
      if (n % 20 === 0) await t.request('POST', '~/repaint');
      await t.clock.advance(20);
    }
    expect([t.heard, t.actions()]).toEqual([keys, keys.flatMap(() => ['press', 'release'])]);
  });

  test('repeat while they are held, and a very long hold is no loss', async () => {
    const t = await keypad();
    t.hold('Up', 2000);
    await t.clock.advance(3000);
    expect(t.actions().join(' ')).toMatch(/^press (repeat ){14,16}release$/);
    t.hold('Up', 12_000);
    await t.clock.advance(13_000);
    expect(t.heard).toEqual(['Up', 'Up']);
  });

  test('a press that noise takes is reported as lost, in its place', async () => {
    const t = await keypad();
    await t.press(['Up']);
    t.loseNextReport();
    await t.press(['Down', 'Left']);
    expect(t.heard).toEqual(['Up', 'lost', 'Left']);
  });

  test('a byte of noise is reported as lost, and the next key arrives', async () => {
    const t = await keypad();
    t.emulator().transmit(Uint8Array.of(0x03));
    await t.press(['Down']);
    expect(t.heard).toEqual(['lost', 'Down']);
  });

  test('a key whose release is lost does not repeat for ever', async () => {
    const t = await keypad();
    t.hold('Up');
    await t.clock.advance(50);
    t.loseNextReport();
    await t.clock.advance(module.driver === 'crystalfontz' ? 450 : 10_500);
    expect(t.actions().at(-1)).toBe('release');
  });

  test('a key that goes with the power is released, and a long silence is a loss', async () => {
    const t = await keypad();
    t.hold('Up', 60_000);
    await t.clock.advance(50);
    const { receive } = t.emulator();
    t.emulator().receive = () => undefined;
    await t.clock.advance(900);
    Object.assign(t.emulator(), { receive }).powerCycle();
    await t.clock.advance(4000);
    expect([t.actions().at(-1), new Set(t.heard)]).toEqual(['release', new Set(['Up', 'lost'])]);
  });

  test('a pulled cable is one event within 2 s, and then text and keys come back', async () => {
    const t = await keypad();
    await t.write('PUT', '~/text', 'Back ń');
    const healthy = appearance(t.emulator(), t.geometry);
    const mend = spoil(t.wire, ({ read }) => (read ? 0 : undefined));
    await t.clock.advance(2000);
    expect(t.display.describe().error).toMatchObject({ code: 'no-answer' });
    await t.clock.advance(5000);
    t.emulator().powerCycle();
    mend();
    await t.clock.advance(4000);
    await t.press(['Select']);
    expect(
      eventsOf(t, 'status')
        .slice(-3)
        .map(({ status }) => status),
    ).toEqual(['online', 'offline', 'online']);
    expect([appearance(t.emulator(), t.geometry), t.heard.at(-1)]).toEqual([healthy, 'Select']);
    forgive(t);
  });

  test('answer a menu on a virtual bus', async () => {
    const t = await start(module, '20x4', { bus: 'virtual' });
    const { id } = await t.call('POST', '~/prompts', { type: 'menu', title: 'Pick', items: ['One', 'Two'] });
    await t.clock.advance(1000);
    await t.press(['Down', 'Select']);
    expect(await t.call('GET', `~/prompts/${id}`)).toMatchObject({ outcome: 'answered', value: 'Two' });
  });
});

describe.each([...MODULES, ADAFRUIT])('$driver $settings', (module) => {
  const document = { displays: { lcd: onBus(module.driver, '20x4', module.settings) } };

  test('brightness and outputs outlast a restart of the daemon and of the module, with no EEPROM write', async () => {
    const first = await testDaemon(document);
    await first.write('PATCH', '~/settings', { brightness: 40, outputs: [false, true, true] });
    expect([first.emulator().brightness, lit(first)]).toEqual([40, [1, 2]]);
    const { eepromWrites } = first.emulator();
    await first.stop();
    first.emulator().powerCycle();
    await first.clock.advance(2000);

    const t = await testDaemon(document, { bench: first.bench, stateDir: first.stateDir });
    await t.request('POST', '~/notifications', { text: 'Blink', flash: true });
    await t.clock.advance(30_000);
    expect([t.emulator().brightness, lit(t), t.emulator().eepromWrites]).toEqual([40, [1, 2], eepromWrites]);
  });

  test('a new brightness leaves a dark backlight dark', async () => {
    const t = await start(module);
    await t.write('PATCH', '~/settings', { backlight: false });
    await t.write('PATCH', '~/settings', { brightness: 60 });
    expect(t.emulator().backlight).toBe(false);
    await t.write('PATCH', '~/settings', { backlight: true });
    expect([t.emulator().backlight, t.emulator().brightness]).toEqual([true, 60]);
  });

  test('without power the glass stays blank through writes and repairs, and then shows the newest text', async () => {
    const t = await start(module);
    await t.write('PUT', '~/text', 'Old');
    await t.write('PATCH', '~/settings', { power: false, cursor: 'underline', cursorAt: { row: 1, col: 2 } });
    await t.write('PUT', '~/text', 'New');
    await t.clock.advance(16_000);
    expect([t.glass(), t.emulator().lcd.cursorOn]).toEqual([rows('20x4'), false]);
    await t.write('PATCH', '~/settings', { power: true });
    expect(t.glass()).toEqual(rows('20x4', 'New'));
    expect(t.emulator().lcd).toMatchObject({ cursorOn: true, cursor: { row: 1, col: 2 } });
  });

  test('a power cut that no write notices is mended within repairMs, wherever it falls', async () => {
    const t = await start(module);
    await t.write('PUT', '~/text', 'Power ń');
    await t.write('PATCH', '~/settings', { outputs: [true] });
    const healthy = appearance(t.emulator(), t.geometry);
    for (let round = 0; round < 8; round++) {
      await t.clock.fastForward(130 * round);
      t.emulator().powerCycle();
      await t.clock.fastForward(15_000);
      expect(appearance(t.emulator(), t.geometry)).toEqual(healthy);
    }
    forgive(t);
  });
});

describe("LCDproc's output command", () => {
  const lcd = onBus('crystalfontz', '20x4', { model: 635 });

  test('sets one output for each bit, until the setting is written', async () => {
    const t = await lcdprocDaemon({}, lcd);
    const { run } = await t.client();
    const after = async (word) => (await run(`output ${word}`), lit(t));
    expect([await after('0x21'), await after('off'), await after('on')]).toEqual([
      [0, 5],
      [],
      [0, 1, 2, 3, 4, 5, 6, 7],
    ]);
    await t.write('PATCH', '~/settings', { outputs: [false, true] });
    expect([lit(t), await after('4')]).toEqual([[1], [2]]);
  });

  test('outlasts its client and a new display, is never saved, and ends with the listener', async () => {
    const t = await lcdprocDaemon({}, lcd);
    await t.write('PATCH', '~/settings', { outputs: [true] });
    await t.advanceSaving(60_000);
    const changed = vi.spyOn(t.hub.displays.get('lcd')['context'], 'changed');
    const client = await t.client('output 6');
    client.socket.end('bye\n');
    await client.closed;
    await t.clock.advance(500);
    expect([lit(t), changed.mock.calls]).toEqual([[1, 2], []]);
    expect(t.hub.displays.get('lcd').snapshot().settings.outputs.slice(0, 3)).toEqual([true, false, false]);

    const displays = { lcd: { ...lcd, maxFps: 10 } };
    await t.reload({ ...t.document, displays });
    await t.clock.advance(500);
    expect(lit(t)).toEqual([1, 2]);
    await t.reload({ displays });
    await t.clock.advance(500);
    expect(lit(t)).toEqual([0]);
  });

  test.each([{}, { farewell: 'keep' }])('does not outlast the daemon, with %j', async (more) => {
    const t = await lcdprocDaemon({}, { ...lcd, ...more });
    await t.client('output on');
    await t.stop();
    expect(lit(t)).toEqual([]);
  });
});

test("a pad's Back key is LCDproc's Escape", async () => {
  const t = await lcdprocDaemon({ menuKey: 'none' }, onBus('crystalfontz', '16x2'));
  const client = await t.client('client_add_key -exclusively Escape');
  await t.press(['Back']);
  expect(await client.send()).toEqual(['key Escape']);
});
