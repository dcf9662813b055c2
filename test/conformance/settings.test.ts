import { expect, test } from 'vitest';
import { cursorOf, rows } from '../support/glass.js';
import { start, WIRINGS } from './boards.js';

test.each(WIRINGS)(
  '$label: each setting that it advertises reaches the glass, and no other is taken',
  async (wiring) => {
    const t = await start(wiring);
    const { capabilities } = await t.call('GET', '~');
    const { contrastOf = (setting) => setting } = wiring;
    await t.write('PUT', '~/text', 'Hi');

    /** `seen` gives what the emulator should then report, from what it reported before. */
    async function change(name, value, seen = () => value) {
      const before = structuredClone(t.emulator()[name]);
      const { status } = await t.answer(t.request('PATCH', '~/settings?wait=true', { [name]: value }));
      if (wiring.lacks?.includes(name)) return expect(status, name).toBe(200);
      expect([status, t.emulator()[name]], name).toEqual(
        capabilities[name] ? [200, seen(before)] : [400, before],
      );
    }
    await change('contrast', 41, () => contrastOf(41));
    await change('color', '#00ff00');
    await change('brightness', 30, (before) => expect.toSatisfy((now) => now < before));
    await change('brightness', 70, (before) => expect.toSatisfy((now) => now > before));
    await change(
      'outputs',
      Array.from({ length: capabilities.outputs }, (_, n) => n % 3 === 0),
    );
    await change('backlight', false);
    // An OLED would stay dark.
    if (capabilities.oled) await change('backlight', true);

    const row = Math.min(2, t.geometry.rows - 1);
    await t.write('PATCH', '~/settings', { cursor: 'underline' });
    expect(cursorOf(t.emulator(), t.display)).toBe('underline at 0,2');
    await t.write('PATCH', '~/settings', { cursor: 'blink', cursorAt: { row, col: 5 } });
    expect(cursorOf(t.emulator(), t.display)).toBe(`blink at ${row},5`);
    await t.write('PATCH', '~/settings', { cursor: 'off' });
    expect(cursorOf(t.emulator(), t.display)).toBeUndefined();

    await t.write('PATCH', '~/settings', { power: false });
    expect(t.emulator().showing).toBe(false);
    await t.write('PATCH', '~/settings', { power: true });
    expect([t.emulator().showing, t.glass()]).toEqual([true, rows(t.size, 'Hi')]);
  },
);
