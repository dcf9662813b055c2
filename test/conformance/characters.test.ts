import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fontDots } from '../../server/text/font/font.js';
import { scratchDir } from '../support/daemon.js';
import { appearance, GLYPH, rows, wantedCells } from '../support/glass.js';
import { openSocket } from '../support/socket.js';
import { drawsDots, MAIN_WIRINGS, start, WIRINGS } from './boards.js';

const topRow = (t) => t.emulator().lcd.visibleCells(t.geometry)[0];
const codes = (t, count) => topRow(t).slice(0, count);
const dotsOf = (text) => Array.from(text, (char) => fontDots(char));
const withRom = (wiring, rom) => (drawsDots(wiring) ? {} : { rom });

describe.each(MAIN_WIRINGS)('$label', (wiring) => {
  test('21.5°C is six cells, with 0xDF from a ROM, whichever way it came in', async () => {
    const t = await start(wiring, '16x2', withRom(wiring, 'a00'));
    const wanted = drawsDots(wiring) ? dotsOf('21.5°C ') : [0x32, 0x31, 0x2e, 0x35, 0xdf, 0x43, 0x20];
    const client = await openSocket(t.daemon.url);
    const as = (type) => ({ 'content-type': type });
    const ways = [
      () => t.request('PUT', '~/text', { text: '21.5°C' }),
      () => t.request('PUT', '~/lines/0', '21.5°C', as('text/plain')),
      () => t.request('POST', '~/write', Buffer.from('21.5°C', 'latin1')),
      () => t.request('POST', '~/text', 'text=21.5%C2%B0C', as('application/x-www-form-urlencoded')),
      () => t.request('PUT', '~/screens/main', { widgets: [{ type: 'text', text: '21.5°C' }] }),
      () => client.ask({ op: 'text', display: 'lcd', text: '21.5°C' }),
      () => t.request('POST', '~/notifications', '21.5°C'),
    ];
    for (const send of ways) {
      await t.write('DELETE', '~/text');
      await send();
      await t.clock.advance(500);
      expect(codes(t, 7)).toEqual(wanted);
    }
  });
});

describe.each(WIRINGS)('$label', (wiring) => {
  test('no text or glyph row reaches the board as a command', async () => {
    const t = await start(wiring, '16x2', withRom(wiring, 'a02'));
    const dangerous = [8, 10, 13, 27, 27, 13, 10, 8];
    await t.write('PUT', '~/glyphs/odd', { rows: dangerous, char: '§' });
    await t.write('PUT', '~/text', '\x1b[31m§\x1b[0m←D\x1b[4J\r\nok\n');
    const { cells } = appearance(t.emulator(), t.geometry);
    expect(cells).toEqual(wantedCells(t.display));
    expect(cells[0][0]).toEqual(dangerous);
    expect(t.glass()[0].slice(2)).toBe('D'.padEnd(t.geometry.cols - 2));
    expect(t.glass()[1]).toBe('ok'.padEnd(t.geometry.cols));
    expect(t.emulator().eepromWrites).toBe(0);
  });
});

describe.each(MAIN_WIRINGS.filter((wiring) => !drawsDots(wiring)))(
  '$label, with its ROM and slots,',
  (wiring) => {
    test('ń ć become glyphs, or with no free slot n c and a warning', async () => {
      const roomy = await start(wiring, '16x2', { rom: 'a00' });
      expect((await roomy.write('PUT', '~/text', 'ń ć')).warnings).toEqual([]);
      expect(roomy.glass()).toEqual(rows(roomy.size, `${GLYPH} ${GLYPH}`));
      expect(appearance(roomy.emulator(), roomy.geometry).cells).toEqual(wantedCells(roomy.display));

      const full = await start(wiring, '16x2', { rom: 'a00', glyphSlots: 0 });
      const { warnings } = await full.write('PUT', '~/text', 'ń ć');
      expect(full.glass()).toEqual(rows(full.size, 'n c'));
      expect(warnings.join()).toMatch(/ń.*ć/);
    });

    test('Привет takes vendor codes, else look-alikes and glyphs, else a transliteration', async () => {
      const rom = join(scratchDir(), 'cyrillic.yaml');
      writeFileSync(rom, 'extends: a00\nchars: { 0xA8: П, 0xB8: и, 0xB3: в, 0xBF: т }\n');
      const vendor = await start(wiring, '16x2', { rom });
      await vendor.write('PUT', '~/text', 'Привет');
      expect(codes(vendor, 6)).toEqual([0xa8, 0x70, 0xb8, 0xb3, 0x65, 0xbf]);

      const plain = await start(wiring, '16x2', { rom: 'a00' });
      await plain.write('PUT', '~/text', 'Привет');
      expect(plain.glass()[0].trim()).toBe(`${GLYPH}p${GLYPH}${GLYPH}e${GLYPH}`);

      const full = await start(wiring, '16x2', { rom: 'a00', glyphSlots: 0 });
      await full.write('PUT', '~/text', 'Привет');
      expect(full.glass()[0].trim()).toBe('Privet');
    });

    test('full-width ガス is measured as three cells', async () => {
      const t = await start(wiring, '8x2', { rom: 'a00' });
      await t.write('PUT', '~/text', { text: 'ガス', align: 'right' });
      expect(topRow(t)).toEqual([...Array(t.geometry.cols - 3).fill(0x20), 0xb6, 0xde, 0xbd]);
    });

    test("no cell ever shows another character's glyph while slots change hands", async () => {
      const t = await start(wiring, '16x2', { rom: 'a00', glyphSlots: 2 });
      await t.write('PUT', '~/text', 'ńćńć');
      const before = wantedCells(t.display)[0];
      await t.request('PUT', '~/text', 'x żłż');
      const after = wantedCells(t.display)[0];
      const wrong = [];
      await t.clock.until(() => {
        const shown = appearance(t.emulator(), t.geometry).cells[0].map(String);
        wrong.push(...shown.filter((cell, n) => ![before[n], after[n], 0x20].map(String).includes(cell)));
        return String(shown) === String(after);
      });
      expect(wrong).toEqual([]);
    });
  },
);
