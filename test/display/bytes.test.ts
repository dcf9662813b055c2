import { expect, test } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';

const CHANGES = {
  'one cell': ['', '          x'],
  'both ends of a row': ['', `x${' '.repeat(18)}x`],
  'all 80 cells': [...'abcd'].map((letter) => letter.repeat(20)),
};

async function cost(driver, lines, more = {}) {
  const keypad = /^bv4[26]18|plate/.test(driver) ? { keypad: false } : {};
  const t = await testDaemon({ displays: { lcd: onBus(driver, '20x4', { ...keypad, ...more }) } });
  const stats = async () => (await t.request('GET', '/v1/buses')).body.buses[0];
  const before = await stats();
  await t.write('PUT', '~/text', { lines });
  expect(t.glass().map((row) => row.trimEnd())).toEqual([0, 1, 2, 3].map((row) => lines[row] ?? ''));
  const after = await stats();
  return { bytes: after.bytes - before.bytes, transfers: after.transfers - before.transfers };
}

// With address bytes, for the three changes above.
test.each([
  ['pcf8574', 11, 21, 327],
  ['mcp23008', 12, 22, 328],
  ['adafruit-plate', 12, 22, 330],
  ['st7032', 5, 10, 84],
  ['aip31068', 6, 12, 85],
  ['bv4208', 6, 12, 89],
  ['bv4218', 6, 12, 89],
  ['bv4618', 7, 14, 104],
  ['bv4618-serial', 14, 21, 135],
  ['channaa', 6, 12, 100],
])('%s sends %i, %i and %i bytes', async (driver, ...expected) => {
  const bytes = [];
  for (const lines of Object.values(CHANGES)) bytes.push((await cost(driver, lines)).bytes);
  expect(bytes).toEqual(expected);
});

test.each(Object.entries(CHANGES))('pcf8574 sends %s in one transfer', async (_, lines) => {
  expect((await cost('pcf8574', lines)).transfers).toBe(1);
});

test('pcf8574 pads on a 400 kHz bus, so that the controller keeps up', async () => {
  expect((await cost('pcf8574', CHANGES['all 80 cells'], { busHz: 400_000 })).bytes).toBeGreaterThan(327);
});
