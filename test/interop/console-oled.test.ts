import { expect, test } from 'vitest';
import { onBus } from '../support/daemon.js';
import { showText, useChromium } from './console-browser.js';

const { open } = useChromium();

test('an OLED shows eight rows, and its controls dim it and switch its pixels off', async () => {
  const t = await open({ displays: { desk: onBus('ssd1306', '21x8') } });
  await t.text('#facts').toBe('ssd1306 · 21×8 · i2c-1 0x3c');
  await showText(t.page, [...'12345678'].join('\n'));
  await t.soon(() => t.page.getAttribute('#glass', 'alt')).toBe([...'12345678'].join('\n'));
  await t.soon(t.picture).toContain('y="280"');

  await t.page.getByLabel('Brightness').fill('20');
  await t.soon(() => t.emulator().brightness).toBe(51);
  await t.page.getByLabel('Pixels lit').uncheck();
  await t.soon(() => t.emulator().showing).toBe(false);
  await t.soon(t.picture).not.toContain('<use');
  expect(await t.page.getAttribute('#glass', 'alt')).toBe('Blank');
});
