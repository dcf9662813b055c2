import { I2cBus } from '../../drivers/bus/i2c/bus.js';
import { EmulatedMux } from '../../drivers/bus/i2c/emulated-wires.js';
import { I2cLink } from '../../drivers/bus/i2c/link.js';
import { VirtualI2c } from '../../drivers/bus/i2c/virtual.js';
import { TestClock } from '../support/clock.js';

/** A chip that keeps what it is sent, and reads back 1, 2, 3 and so on. */
export function chipAt(address) {
  return {
    address,
    writes: [],
    wires: [],
    reads: 0,
    answers(called) {
      return called === this.address;
    },
    write(_, bytes, wire) {
      this.writes.push([...bytes]);
      this.wires.push(wire);
    },
    read(_, length) {
      this.reads++;
      return Uint8Array.from({ length }, (_, i) => i + 1);
    },
    /** Every data byte so far, probes left out. */
    get data() {
      return this.writes.flat();
    },
  };
}

/** A virtual 100 kHz bus on the test clock. */
export function virtualBus() {
  const clock = new TestClock();
  const transport = new VirtualI2c(clock);
  const bus = new I2cBus('virtual', 100_000, transport, clock);
  const muxes = new Map();
  const { chips } = transport.wires;

  function addChip(address, mux?) {
    const chip = chipAt(address);
    if (mux && !muxes.has(mux.address)) {
      muxes.set(mux.address, new EmulatedMux(mux.address));
      chips.add(muxes.get(mux.address));
    }
    (mux ? muxes.get(mux.address).channels[mux.channel].chips : chips).add(chip);
    return chip;
  }

  function addDisplay(address, mux?, hasKeypad = false) {
    return { chip: addChip(address, mux), link: new I2cLink(bus, { address, mux }, hasKeypad) };
  }

  return { clock, transport, bus, chips, muxes, addChip, addDisplay };
}

/** The error that `work` rejects with. */
export const failure = (work) =>
  work.then(
    () => Promise.reject(new Error('expected a rejection')),
    (error) => error,
  );

/** For waiting on another process. */
export const PATIENTLY = { timeout: 60_000, interval: 5 };
