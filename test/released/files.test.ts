import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadConfig } from '../../config/load.js';
import { scratchDir, testDaemon } from '../support/daemon.js';
import { appearance, GLYPH } from '../support/glass.js';
import { RELEASES } from './releases.js';
import { meaningOf } from './survey/config.js';
import { takeApart } from './survey/state.js';

/** Text that every ROM has must be there as it is. Anything else may be a custom glyph, but not a blank. */
const asOnGlass = (line, shown) =>
  [...line].map((char, col) => (/[ -~]/.test(char) || shown[col] !== GLYPH ? char : GLYPH)).join('');

describe.each(RELEASES)('the files of $version', ({ folder, read }) => {
  test.each(readdirSync(join(folder, 'examples')))('%s loads, and means the same', (name) => {
    expect(meaningOf(loadConfig, join(folder, 'examples', name))).toEqual(read('examples')[name]);
  });

  const { config, displays } = read('restored');

  test.each(Object.keys(displays))('the state of %s comes up whole on the glass', async (id) => {
    const stateDir = scratchDir();
    copyFileSync(join(folder, 'state.json'), join(stateDir, 'state.json'));
    const t = await testDaemon(config, { stateDir });
    await t.clock.advance(500);
    const { cols, rows } = await t.call('GET', `/v1/displays/${id}`);
    const look = () => ({ glass: t.glass(id), ...appearance(t.emulator(id), { cols, rows }) });
    const { settings, glyphs } = displays[id];
    const held = await takeApart(t.call, id, look);

    expect(held).toMatchObject(displays[id]);
    for (const { lines, glass, showing } of held.views) {
      expect(glass).toEqual(lines.map((line, row) => asOnGlass(line, glass[row])));
      expect(showing).toBe(settings.power);
    }
    const cells = held.views.flatMap((view) => view.cells.flat());
    for (const glyph of glyphs) expect(cells).toContainEqual(glyph.rows);
    expect(held.views.at(-1)).toMatchObject({
      blinkOn: settings.cursor === 'blink',
      ...(!settings.backlight && { backlight: false }),
      ...('contrast' in settings && { contrast: settings.contrast }),
    });
  });
});
