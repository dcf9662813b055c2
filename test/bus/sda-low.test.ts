import { describe, expect, it } from 'vitest';
import { BusError } from '../../drivers/bus/error.js';
import { i2cBoards } from '../../drivers/registry.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { chipAt } from './chips.js';

const SIZES = { ssd1306: '21x8', sh1106: '21x8' };
const lcd = (driver, more = {}) => ({ displays: { lcd: onBus(driver, SIZES[driver] ?? '16x2', more) } });
const HELD_LOW = { status: 'offline', error: { message: expect.stringMatching(/^SDA is held low/) } };
const drivers = i2cBoards.map(({ name }) => name);

async function expectHeals(t, wires) {
  await t.call('PUT', '~/text', { text: 'Back' });
  wires.sdaLow = false;
  await t.clock.until(() => t.hub.displays.get('lcd').panel.status === 'online', 10_000);
  expect(t.glass()[0].trim()).toBe('Back');
  // A board may have heard half a command.
  t.emulator().lcd.violations.length = 0;
}

/** The addresses that the bus is asked about from now on. */
function probesOf(bus) {
  const probes = [];
  const probe = bus.probe.bind(bus);
  bus.probe = (address) => (probes.push(address), probe(address));
  return probes;
}

describe('SDA held low', () => {
  it.each(drivers)('is named at start-up and later, gives no key, and heals: %s', async (driver) => {
    const t = await testDaemon(lcd(driver), { beforeStart: (bench) => (bench.bus().wires.sdaLow = true) });
    const { wires } = t.bench.bus();
    expect(await t.call('GET', '~')).toMatchObject(HELD_LOW);
    await expectHeals(t, wires);

    await t.clock.fastForward(1300);
    wires.sdaLow = true;
    await t.clock.fastForward(5000);
    expect(await t.call('GET', '~')).toMatchObject(HELD_LOW);
    await expectHeals(t, wires);
    expect(t.events.filter(({ type }) => type === 'key')).toEqual([]);
    expect(new Set(t.events.flatMap(({ error }) => error?.code ?? []))).toEqual(new Set(['bus-stuck']));
  });

  it("is named for a keypad, when it is on a multiplexer's channel, and by a scan", async () => {
    const t = await testDaemon(
      lcd('pcf8574', { mux: { channel: 2 }, keypad: { driver: 'matrix', address: 0x20 } }),
    );
    const channel = [...t.bench.bus().wires.chips].find((chip) => chip.channels).channels[2];
    channel.sdaLow = true;
    await t.clock.fastForward(3000);
    expect(await t.call('GET', '~')).toMatchObject({ ...HELD_LOW, keypads: [HELD_LOW] });
    const { body } = await t.answer(t.request('POST', '/v1/buses/i2c-1/scan', {}));
    expect(body.detail).toMatch(/^SDA is held low/);
    await expectHeals(t, channel);
  });
});

describe('the check for it', () => {
  const answering = (answers, byte) => (bench) =>
    bench
      .bus()
      .wires.chips.add({ answers, write() {}, read: (_, length) => new Uint8Array(length).fill(byte) });

  it.each([
    ['zeros at every reserved address', answering((address) => address < 8 || address > 0x77, 0)],
    ['an adapter on which every address answers', answering(() => true, 0xff)],
    [
      'an adapter that cannot probe',
      (bench) => (bench.bus().probe = () => Promise.reject(new BusError('bus-error', 'Cannot.', ''))),
    ],
  ])('leaves a display online beside %s', async (_, beforeStart) => {
    const t = await testDaemon(lcd('st7032'), { beforeStart });
    await t.clock.fastForward(10_000);
    await t.write('PUT', '~/text', { text: 'Hi' });
    expect(t.glass()[0].trim()).toBe('Hi');
    expect(t.events.filter(({ error }) => error)).toEqual([]);
  });

  it.each([
    ['pcf8574', 0],
    ['adafruit-plate', 0],
    ['st7032', 24],
    ['bv4618', 24],
  ])('costs an idle %s at most %i bare addresses a minute', async (driver, most) => {
    const t = await testDaemon(lcd(driver));
    await t.clock.fastForward(2000);
    const probes = probesOf(t.bench.bus());
    await t.clock.fastForward(60_000);
    expect(probes.length).toBeLessThanOrEqual(most);
    expect(probes.filter((address) => address !== 0x02)).toEqual([]);
  });

  it('addresses a chip at its first choice only once, and never reads it', async () => {
    const chip = chipAt(0x02);
    const t = await testDaemon(lcd('aip31068'), {
      beforeStart: (bench) => bench.bus().wires.chips.add(chip),
    });
    await t.clock.fastForward(20_000);
    expect([chip.writes, chip.reads]).toEqual([[[]], 0]);
  });
});

describe("the daemon's scan", () => {
  const displays = {
    lcd: onBus('bv4618', '16x2'),
    door: onBus('pcf8574', '16x2', {
      mux: { channel: 2 },
      keypad: { driver: 'matrix', address: 0x20, mux: { channel: 2 } },
    }),
  };
  const scan = async (t, body) =>
    (await t.call('POST', '/v1/buses/i2c-1/scan', body)).devices.map(
      ({ hex, display }) => `${hex} ${display}`,
    );

  it('lists online displays and keypads without probing them', async () => {
    const t = await testDaemon({ displays });
    const probes = probesOf(t.bench.bus());
    expect(await scan(t, {})).toEqual(['0x31 lcd', '0x70 undefined']);
    const mux = { address: 0x70, channel: 2 };
    expect(await scan(t, { mux })).toEqual(['0x20 door', '0x27 door', '0x31 lcd', '0x70 undefined']);
    expect(probes).not.toContain(0x31);
    // Only on the main bus, where they are not: once for its scan, and once to tell them from its chips.
    expect(probes.filter((address) => address === 0x27 || address === 0x20)).toHaveLength(4);
  });

  it('does not list an offline display, and only reads an EEPROM', async () => {
    const t = await testDaemon(lcd('bv4618'));
    const eeprom = chipAt(0x57);
    t.bench.bus().wires.chips.add(eeprom);
    t.bench.unplug('lcd');
    await t.clock.fastForward(3000);
    expect(await scan(t, {})).toEqual(['0x57 undefined']);
    expect([eeprom.writes, eeprom.reads]).toEqual([[], 1]);
  });
});
