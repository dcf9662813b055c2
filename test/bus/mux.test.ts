import { expect, it } from 'vitest';
import { BusError } from '../../drivers/bus/error.js';
import { failure, virtualBus } from './chips.js';

const PLACES = [
  { address: 0x70, channel: 0 },
  { address: 0x70, channel: 1 },
  { address: 0x71, channel: 0 },
];

function threeAt0x27() {
  const rig = virtualBus();
  const displays = PLACES.map((mux) => rig.addDisplay(0x27, mux));
  const write = (index, byte) => rig.clock.run(displays[index].link.write([byte]));
  return { ...rig, displays, write, seen: () => displays.map(({ chip }) => chip.data) };
}

it('has no cross-talk between equal addresses that are written together', async () => {
  const { clock, displays, seen } = threeAt0x27();
  const writers = displays.map(async ({ link }, index) => {
    const write = () => link.write([index]);
    for (let n = 0; n < 5; n++) await (index === 1 ? link.urgently(write) : write());
  });
  await clock.run(Promise.all(writers));
  expect(seen()).toEqual([0, 1, 2].map((index) => Array(5).fill(index)));
});

it('disconnects channels that an earlier run left connected', async () => {
  const { muxes, write, seen } = threeAt0x27();
  for (const mux of muxes.values()) mux.control = 0xff;
  await write(0, 1);
  expect(seen()).toEqual([[1], [], []]);
});

it('selects again after noise has switched the channel', async () => {
  const { muxes, write, seen } = threeAt0x27();
  await write(0, 1);
  muxes.get(0x70).control = 0b10;
  await write(0, 2);
  expect(seen()).toEqual([[1, 2], [], []]);
});

it('loses only the displays of an unplugged multiplexer, and disconnects it on its return', async () => {
  const { chips, muxes, write, seen } = threeAt0x27();
  await write(0, 1);
  chips.delete(muxes.get(0x70));
  expect(await failure(write(0, 2))).toMatchObject({
    code: 'no-answer',
    message: expect.stringContaining('0x70'),
  });
  await write(2, 3);
  chips.add(muxes.get(0x70));
  await write(2, 4);
  await write(1, 5);
  expect(seen()).toEqual([[1], [5], [3, 4]]);
});

it('sends nothing while a stuck bus keeps another channel connected', async () => {
  const { transport, write, seen } = threeAt0x27();
  await write(0, 1);
  const carry = transport.write.bind(transport);
  transport.write = (address, bytes) =>
    address === 0x70 ? Promise.reject(new BusError('bus-stuck', '', '')) : carry(address, bytes);
  expect((await failure(write(2, 2))).code).toBe('bus-stuck');
  expect(seen()).toEqual([[1], [], []]);
});

it('counts channel selection among the bytes on the bus', async () => {
  const { clock, bus, addDisplay } = virtualBus();
  await clock.run(addDisplay(0x27, PLACES[0]).link.write([1, 2, 3]));
  expect(bus.scheduler.stats).toMatchObject({ transfers: 2, bytes: 6, errors: 0 });
});
