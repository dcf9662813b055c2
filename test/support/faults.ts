const below = (random, limit) => Math.floor(random() * limit);

/** What noise does to any controller, without a bus error. */
const controllerFaults = {
  'scrambled cells': (lcd, random) => {
    for (let n = 1 + below(random, 40); n > 0; n--) lcd.ddram[below(random, 0x68)] = below(random, 256);
  },
  'scrambled glyphs': (lcd, random) => lcd.cgram.forEach((_, i) => (lcd.cgram[i] = below(random, 32))),
  'display shifted': (lcd, random) => (lcd.shift = 1 + below(random, 39)),
  'entry mode altered': (lcd, random) => lcd.write(false, [0x04, 0x05, 0x07][below(random, 3)]),
  'display control altered': (lcd, random) => lcd.write(false, 0x08 + below(random, 8)),
  'line mode altered': (lcd) => (lcd.twoLine = !lcd.twoLine),
  'address in CGRAM': (lcd, random) => lcd.write(false, 0x40 + below(random, 64)),
  'panel power dip': (lcd) => lcd.powerOn(),
};

/** Every fault that applies to this emulator, by name. */
export function faultsOf(emulator) {
  const shared = Object.entries(controllerFaults).map(([name, fault]) => [
    name,
    (random) => fault(emulator.lcd, random),
  ]);
  return {
    ...Object.fromEntries(shared),
    'board power cycle': () => emulator.powerCycle(),
    ...emulator.faults,
  };
}
