import { expect, test } from 'vitest';
import { cursorOf } from '../support/glass.js';
import { oledDaemon } from './rig.js';

test('a block blinks evenly while other text changes, and sends nothing in the dark', async () => {
  const t = await oledDaemon('ssd1306', '21x8', { repairMs: 0 });
  await t.write('PATCH', '~/settings', { cursor: 'blink', cursorAt: { row: 7, col: 0 } });
  await t.clock.advance(100);
  let seen = '';
  for (let step = 0; step < 8; step++) {
    seen += cursorOf(t.emulator(), t.display) === 'blink at 7,0' ? '#' : '.';
    await t.request('PUT', '~/text', String(step));
    await t.clock.advance(200);
  }
  expect(seen).toBe('##..##..');
  await t.write('PATCH', '~/settings', { backlight: false });
  t.sent.length = 0;
  await t.clock.advance(2000);
  expect(t.sent).toEqual([]);
});
