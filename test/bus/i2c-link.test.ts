import { describe, expect, it } from 'vitest';
import { i2cWireMs } from '../../drivers/bus/i2c/bus.js';
import { chipAt, failure, virtualBus } from './chips.js';

const channel = (number, address = 0x70) => ({ address, channel: number });

describe('delays', () => {
  it('hold back the busy board and leave the bus to the others', async () => {
    const { clock, addDisplay } = virtualBus();
    const [slow, quick] = [addDisplay(0x21), addDisplay(0x27)];
    await clock.run(slow.link.write([1], 100));
    const next = slow.link.write([2]);
    await clock.run(quick.link.write([3]));
    expect(clock.now()).toBeLessThan(1);
    await clock.run(next);
    expect(slow.chip.wires[1].startMs - slow.chip.wires[0].startMs).toBeCloseTo(100.2);
  });

  it('follow a failed write too, since it may have arrived', async () => {
    const { clock, chips, addDisplay } = virtualBus();
    const { chip, link } = addDisplay(0x21);
    chips.delete(chip);
    await clock.run(failure(link.write([1], 50)));
    chips.add(chip);
    await clock.run(link.write([2]));
    expect(chip.wires[0].startMs).toBeGreaterThanOrEqual(50);
  });
});

describe('writeThenIdle', () => {
  it('holds back paints, key polls, scans and the multiplexer, and fails none of them', async () => {
    const { clock, bus, addDisplay } = virtualBus();
    const [board, neighbour, keypad] = [
      addDisplay(0x31, channel(0)),
      addDisplay(0x27),
      addDisplay(0x20, channel(1)),
    ];
    const reset = board.link.writeThenIdle([0x1b, 0x43], 2000);
    const others = Promise.all([
      neighbour.link.write([1]),
      keypad.link.urgently(() => keypad.link.read(1)),
      bus.probe({ address: 0x48 }),
    ]);
    await clock.run(reset);
    const { transfers } = bus.scheduler.stats;
    await clock.advance(1999);
    expect([board.chip.data, bus.scheduler.stats.transfers]).toEqual([[0x1b, 0x43], transfers]);
    await clock.run(others, 10);
    expect([neighbour.chip.data, keypad.chip.reads, bus.scheduler.stats.errors]).toEqual([[1], 1, 0]);
  });

  it('keeps the bus idle after a failed write, and only once', async () => {
    const { clock, chips, addDisplay } = virtualBus();
    const [board, neighbour] = [addDisplay(0x31), addDisplay(0x27)];
    chips.delete(board.chip);
    await clock.run(failure(board.link.writeThenIdle([1], 2000)));
    await clock.run(neighbour.link.write([2]));
    await clock.run(neighbour.link.write([3]));
    expect(neighbour.chip.wires.map(({ startMs }) => Math.floor(startMs))).toEqual([2000, 2000]);
  });
});

describe('sharing a bus with a keypad', () => {
  it('puts a key poll ahead of waiting paints', async () => {
    const { clock, addDisplay } = virtualBus();
    const [first, second, keypad] = [addDisplay(0x26), addDisplay(0x27), addDisplay(0x31)];
    const paints = Promise.all([first.link.write([1]), second.link.write([2])]);
    await clock.run(keypad.link.urgently(() => keypad.link.read(1)));
    expect([first.chip.data, second.chip.data]).toEqual([[1], []]);
    await clock.run(paints);
  });

  it("shortens its neighbours' bursts for as long as it is there", async () => {
    const { clock, addDisplay } = virtualBus();
    const [plain, keypad] = [addDisplay(0x27), addDisplay(0x31, undefined, true)];
    expect(i2cWireMs(plain.link.burstBytes, 100_000)).toBeLessThan(2.2);
    expect(keypad.link.burstBytes).toBe(8192);
    await clock.run(keypad.link.close());
    expect(plain.link.burstBytes).toBe(8192);
  });
});

describe('isTaken', () => {
  it('is true where a chip answers, a display is configured, or a multiplexer is', async () => {
    const { clock, chips, muxes, addChip, addDisplay } = virtualBus();
    const { link } = addDisplay(0x21);
    const stranger = addChip(0x48);
    chips.delete(addDisplay(0x22).chip);
    addDisplay(0x23, channel(0));
    chips.delete(muxes.get(0x70));

    for (const address of [0x48, 0x22, 0x23, 0x70]) expect(await clock.run(link.isTaken(address))).toBe(true);
    for (const address of [0x21, 0x24]) expect(await clock.run(link.isTaken(address))).toBe(false);
    expect([stranger.data, stranger.reads]).toEqual([[], 0]);
  });

  it('is false for an address that is used only on another channel', async () => {
    const { clock, addDisplay } = virtualBus();
    const { link } = addDisplay(0x21, channel(0));
    await clock.run(addDisplay(0x22, channel(1)).link.write([1]));
    expect(await clock.run(link.isTaken(0x22))).toBe(false);
  });

  it('is true where a neighbour will be after a power cycle, and false where the board itself will', async () => {
    const { clock, addDisplay } = virtualBus();
    const [moved, other] = [addDisplay(0x21), addDisplay(0x31)];
    moved.chip.address = 0x22;
    moved.link.relocate(0x22, 0x21);
    expect(await clock.run(other.link.isTaken(0x21))).toBe(true);
    expect(await clock.run(moved.link.isTaken(0x21))).toBe(false);
  });
});

describe('locate', () => {
  function movedBoard() {
    const rig = virtualBus();
    const { chip, link } = rig.addDisplay(0x22);
    link.relocate(0x22, 0x21);
    const locate = () => rig.clock.run(link.locate()).then(() => [link.address, link.fallback]);
    return { ...rig, chip, locate };
  }

  it('follows a board that a power cycle sent back to its stored address', async () => {
    const { chip, locate } = movedBoard();
    chip.address = 0x21;
    expect(await locate()).toEqual([0x21, undefined]);
  });

  it('stays while the board answers, whatever is at the fallback', async () => {
    const { chips, locate } = movedBoard();
    chips.add(chipAt(0x21));
    expect(await locate()).toEqual([0x22, 0x21]);
  });

  it('keeps both addresses while the board is unplugged', async () => {
    const { chips, chip, locate } = movedBoard();
    chips.delete(chip);
    expect(await locate()).toEqual([0x22, 0x21]);
  });

  it("never takes over another display's board", async () => {
    const { chips, chip, addDisplay, locate } = movedBoard();
    chips.delete(chip);
    addDisplay(0x21);
    expect(await locate()).toEqual([0x22, 0x21]);
  });
});
