import { expect, it, onTestFinished } from 'vitest';
import { I2cBus } from '../../drivers/bus/i2c/bus.js';
import { EmulatedMux } from '../../drivers/bus/i2c/emulated-wires.js';
import { I2cLink } from '../../drivers/bus/i2c/link.js';
import { SerialLink } from '../../drivers/bus/serial/link.js';
import { SerialPortTransport } from '../../drivers/bus/serial/serial-port.js';
import { systemClock } from '../../drivers/clock.js';
import { boards } from '../../drivers/registry.js';
import { emulateBoard } from '../stand-in/board.js';
import { PtyStandIn } from '../stand-in/pty.js';
import { DEFAULT_SETTINGS } from '../support/board-rig.js';
import { PATIENTLY } from './chips.js';
import { i2cRig } from './i2c-rig.js';

async function show(text, { board, setup, emulator, glass }, link) {
  const driver = await board.create(link, setup);
  await driver.init({ ...DEFAULT_SETTINGS, contrast: board.contrast?.(setup.options) });
  await driver.paint([{ row: 1, col: 0, cells: [...Buffer.from(text)].map((code) => ({ code })) }]);
  await expect.poll(glass, PATIENTLY).toEqual([''.padEnd(16), text.padEnd(16)]);
  expect(emulator.lcd.violations).toEqual([]);
}

it('shows text on every I2C character board at once, on one bus, through the real i2c-bus', async () => {
  const { transport, bus: standIn } = await i2cRig();
  const bus = new I2cBus(standIn.device, standIn.clockHz, transport, systemClock);
  // Boards with the same fixed address need a channel each.
  const muxes = [0x70, 0x71].map((address) => new EmulatedMux(address));
  for (const mux of muxes) standIn.plug(mux);

  const shown = boards
    .filter((board) => board.bus === 'i2c' && board.glyphSlots !== Infinity)
    .map(async ({ name, defaultAddress: address }, index) => {
      const [side, channel] = [index % 2, index >> 1];
      const link = new I2cLink(bus, { address, mux: { address: 0x70 + side, channel } });
      const emulated = await emulateBoard(name);
      muxes[side].channels[channel].chips.add(emulated.emulator);
      await show(name, emulated, link);
    });
  await Promise.all(shown);
});

it('restores the screen of a serial board whose device was removed and re-created', async () => {
  const emulated = await emulateBoard('bv4618-serial');
  const pty = await PtyStandIn.start(emulated.emulator);
  const link = new SerialLink(pty.path, new SerialPortTransport(pty.path), systemClock);
  onTestFinished(() => link.close().then(() => pty.stop()));
  await show('before', emulated, link);

  await pty.remove();
  await expect(link.write([0x20])).rejects.toThrow('has gone');
  emulated.emulator.powerCycle();
  await pty.create();
  await show('after', emulated, link);
});
