import { describe, expect, it } from 'vitest';
import { I2cBus } from '../../drivers/bus/i2c/bus.js';
import { scanBus } from '../../drivers/scan.js';
import { emulateBoard } from '../stand-in/board.js';
import { TestClock } from '../support/clock.js';
import { chipAt, failure, virtualBus } from './chips.js';
import { i2cRig } from './i2c-rig.js';

async function realPath() {
  const { transport, bus } = await i2cRig();
  return { bus, scan: () => scanBus(new I2cBus(bus.device, bus.clockHz, transport, new TestClock())) };
}

describe('through the real i2c-bus', () => {
  it('finds write-only boards and 0x7F, with no data byte, and reads only where EEPROMs are', async () => {
    const { bus, scan } = await realPath();
    const boards = await Promise.all(['pcf8574', 'st7032', 'channaa'].map((name) => emulateBoard(name)));
    for (const { emulator } of boards) bus.plug(emulator);
    const transfers = bus.record();

    expect(await scan()).toEqual([
      { address: 0x27, hex: '0x27', claimed: false, drivers: expect.arrayContaining(['pcf8574']) },
      { address: 0x3e, hex: '0x3E', claimed: false, drivers: expect.arrayContaining(['st7032', 'aip31068']) },
      { address: 0x7f, hex: '0x7F', claimed: false, drivers: ['channaa'] },
    ]);
    expect(transfers.map(({ address, direction, bytes }) => [address, direction, bytes.length])).toEqual(
      Array.from({ length: 0x78 }, (_, i) => [0x08 + i, (0x08 + i) >> 4 === 5 ? 'read' : 'write', 0]),
    );
    expect(boards.flatMap(({ emulator }) => emulator.lcd.violations)).toEqual([]);
  });

  it('lists an address that a kernel driver holds', async () => {
    const { bus, scan } = await realPath();
    bus.claimed.add(0x68);
    expect(await scan()).toMatchObject([
      { hex: '0x68', claimed: true, note: expect.stringMatching('kernel') },
    ]);
  });

  it('reports a permission problem, never an empty bus', async () => {
    const { bus, scan } = await realPath();
    bus.plug(chipAt(0x27));
    bus.openError = 'EACCES';
    expect((await failure(scan())).code).toBe('permission-denied');
  });
});

describe('on a bus with other chips', () => {
  const mux = { address: 0x70, channel: 2 };

  it('notes Grove backlights and multiplexers, and leaves out what a channel connects', async () => {
    const { clock, bus, addChip, addDisplay } = virtualBus();
    for (const address of [0x30, 0x62]) addChip(address);
    await clock.run(addDisplay(0x27, mux).link.write([1]));
    expect(await clock.run(scanBus(bus))).toMatchObject([
      { hex: '0x30', note: expect.stringContaining('Grove') },
      { hex: '0x62', note: expect.stringContaining('Grove') },
      { hex: '0x70', note: expect.stringContaining('TCA9548A') },
    ]);
  });

  it("tells a channel's chips from the main bus's, and disconnects the channel afterwards", async () => {
    const { clock, bus, muxes, addChip } = virtualBus();
    addChip(0x27, mux);
    addChip(0x26, { ...mux, channel: 3 });
    addChip(0x3e);
    const found = await clock.run(scanBus(bus, mux));
    expect(found.map(({ hex, note }) => [hex, note])).toEqual([
      ['0x27', undefined],
      ['0x3E', expect.stringContaining('main bus')],
      ['0x70', expect.stringContaining('main bus')],
    ]);
    expect(muxes.get(0x70).control).toBe(0);
  });

  it('says so when the multiplexer is not there', async () => {
    const { clock, bus } = virtualBus();
    await expect(clock.run(scanBus(bus, mux))).rejects.toThrow('No multiplexer answers at 0x70');
  });
});
