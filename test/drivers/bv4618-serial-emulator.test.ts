import { describe, expect, test } from 'vitest';
import { bv4618Serial } from '../../drivers/boards/bv4618-serial/index.js';
import { boardRig } from '../support/board-rig.js';
import { trimmed } from './bv4618-rigs.js';

/** A board fresh from power-up. `type` spells ESC as the datasheet does, and gives the board's reply. */
async function terminal(baudRate = 9600) {
  const rig = await boardRig(bv4618Serial);
  await rig.run(rig.link.open(baudRate));
  let heard = '';
  rig.emulator.transmit = (bytes) => (heard += String.fromCharCode(...bytes));
  const type = async (text) => {
    heard = '';
    await rig.run(rig.link.write(Buffer.from(text.replaceAll('esc', '\x1b')), 300));
    return heard;
  };
  return { ...rig, type };
}

async function connected(baudRate) {
  const rig = await terminal(baudRate);
  await rig.type('\r');
  return rig;
}

describe('the emulated BV4618 on serial', () => {
  test('is deaf until a carriage return, which clears the glass and is answered with a star', async () => {
    const rig = await terminal();
    await rig.type('lost');
    expect(trimmed(rig)).toEqual(['Serial', '']);
    expect(await rig.type('\r')).toBe('*');
    await rig.type('one\rtwo');
    expect(trimmed(rig)).toEqual(['one', 'two']);
  });

  test('does not detect a rate below 9600', async () => {
    const rig = await connected(4800);
    expect(rig.emulator.baudRate).toBeUndefined();
  });

  test("draws the datasheet's up arrow", async () => {
    const rig = await connected();
    await rig.type('esc[64Eesc[4eesc[10eesc[21e' + 'esc[4e'.repeat(7) + 'esc[128E\0');
    expect(rig.emulator.lcd.glyph(0)).toEqual([4, 10, 21, 4, 4, 4, 4, 4]);
    expect(trimmed(rig)[0]).toBe('\0');
  });

  test.each([
    ['abcesc[1;1H', { lcd: { address: 0 } }],
    ['abcesc[3;1H', { lcd: { address: 3 } }],
    ['abcesc[1E', { lcd: { address: 0, counts: { clears: 2 } } }],
    ['esc[1,64P', { screen: { lineStarts: [64, 192, 148, 212] } }],
    ['esc[1,64Pesc[1,128Pesc[2,192P', { screen: { lineStarts: [128, 192, 148, 212] } }],
    ['esc[5b', { baudRate: 9600, eeprom: { baudRate: 14_400 } }],
    ['esc[1x', { screen: { scrolls: false } }],
    ['esc[1xesc[0x', { screen: { scrolls: true } }],
    ['esc[66a', { eeprom: { address: 0x42 } }],
    ['esc[97k', { ack: 97 }],
    // Two misprints: these are given as the way to stop added line feeds, and to set the ACK.
    ['esc[0r', { addsLineFeed: true, debounce: 0 }],
    ['esc[97a', { ack: 0, eepromWrites: 0 }],
  ])("runs the datasheet's example %s", async (text, state) => {
    const rig = await connected();
    await rig.type(text);
    expect(rig.emulator).toMatchObject(state);
    expect(rig.emulator.lcd.violations.splice(0)).toHaveLength(text === 'esc[97a' ? 1 : 0);
  });

  test("shows the datasheet's sign-on message", async () => {
    const rig = await connected();
    await rig.type('Hello Worldesc[?27Sesc[1b');
    rig.emulator.powerCycle();
    expect([trimmed(rig)[0], rig.emulator.baudRate]).toEqual(['Hello World', 115_200]);
  });

  test('answers in ASCII, followed by the ACK once one is set', async () => {
    const rig = await connected();
    rig.emulator.press(0xdd);
    rig.emulator.press(0xee);
    expect(await rig.type('esc[?31d')).toBe('4618');
    expect(await rig.type('esc[33kescaesc[nesc[k')).toBe('!2!DD!');
    expect(await rig.type('esc[cesc[k')).toBe('!0!');
  });

  test.each([
    ['an overrun', `esc[255m${'x'.repeat(66)}`, /overran/],
    ["VT100's small l", 'esc[?25l', /malformed/],
    ['a byte during a restart', 'esccx', /restarting/],
  ])('reports %s', async (_, text, violation) => {
    const rig = await connected();
    await rig.type(text);
    expect(rig.emulator.lcd.violations.splice(0)).toEqual([expect.stringMatching(violation)]);
  });
});
