import { Value } from '@sinclair/typebox/value';
import { expect, onTestFinished } from 'vitest';
import { GpioLink } from '../../drivers/bus/gpio/link.js';
import { VirtualGpio } from '../../drivers/bus/gpio/virtual.js';
import { I2cBus } from '../../drivers/bus/i2c/bus.js';
import { I2cLink } from '../../drivers/bus/i2c/link.js';
import { VirtualI2c } from '../../drivers/bus/i2c/virtual.js';
import { Scheduler } from '../../drivers/bus/scheduler.js';
import { SerialLink } from '../../drivers/bus/serial/link.js';
import { VirtualSerial } from '../../drivers/bus/serial/virtual.js';
import { sleep } from '../../drivers/clock.js';
import { argumentSchema } from '../../drivers/commands.js';
import { delaysFor, shortDelaysFor } from '../../drivers/timing.js';
import { TestClock } from './clock.js';

export const DEFAULT_SETTINGS = { backlight: true, power: true, cursor: 'off' };

const WIRING = {
  i2c({ clock, emulator, address, clockHz, preset }) {
    const transport = new VirtualI2c(clock, clockHz, preset === 'fast');
    transport.wires.chips.add(emulator);
    return { transport, link: new I2cLink(new I2cBus('virtual', clockHz, transport, clock), { address }) };
  },
  serial({ clock, emulator }) {
    const transport = new VirtualSerial(clock, emulator);
    return { transport, link: new SerialLink('virtual', transport, clock) };
  },
  gpio({ clock, emulator }) {
    const transport = new VirtualGpio(clock);
    transport.chip.connect(emulator);
    return { transport, link: new GpioLink(new Scheduler('virtual', clock), transport, clock) };
  },
};

/**
 * One driver wired to its emulator, with nothing of the server above it. A violation that is still in
 * `emulator.lcd.violations` when the test ends fails the test.
 */
export async function boardRig(board, given = {}) {
  const { cols = 16, rows = 2, split = false, clockHz = 100_000, preset = 'safe', margin = 1 } = given;
  const clock = new TestClock();
  const options = Value.Default(board.options, { ...given.options });
  const geometry = board.geometry({ cols, rows }, { ...options, split });
  const timing = { preset, margin, overrides: given.delays ?? {} };
  const delays = delaysFor(board, timing);
  const setup = { geometry, options, delays, shortDelays: shortDelaysFor(board, timing), clock };
  const address = given.address ?? board.defaultAddress;

  const emulator = await board.emulate(setup, address, given.variant);
  onTestFinished(() => expect(emulator.lcd.violations).toEqual([]));

  const { transport, link } = WIRING[board.bus]({ clock, emulator, address, clockHz, preset });

  /** The data bytes of each write, or on GPIO its steps. */
  const sent: number[][] = [];
  const write = transport.write.bind(transport);
  transport.write = (...args) => {
    sent.push([...args.at(-1)]);
    return write(...args);
  };

  const driver = await board.create(link, setup);
  const settings = { ...DEFAULT_SETTINGS, contrast: board.contrast?.(options), ...given.settings };
  const run = (work) => clock.run(work.then(async (result) => (await link.settled(), result)));

  return {
    ...{ clock, geometry, emulator, transport, link, driver, settings, sent, run },
    init: () => run(driver.init(settings)),
    async restore() {
      const steps = async () => {
        for await (const ms of driver.restore(() => settings)) await sleep(clock, ms);
      };
      await run(steps());
    },
    /** Paints Latin-1 text as raw character codes. */
    paint: (row: number, col: number, text: string) =>
      run(driver.paint([{ row, col, cells: [...Buffer.from(text, 'latin1')].map((code) => ({ code })) }])),
    /** The glass, with each character code read as Latin-1. */
    glass: () => emulator.lcd.visibleCodes(geometry).map((codes) => String.fromCharCode(...codes)),
    async pollKeys() {
      const changes = [];
      await run(driver.keypad.poll((change) => changes.push(change)));
      return changes;
    },
    command(name: string, args = {}) {
      const command = board.commands.find((candidate) => candidate.name === name);
      Value.Assert(argumentSchema(command), { ...args, confirm: true });
      return run(command.run(driver, args));
    },
  };
}
