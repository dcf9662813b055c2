import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { onBus } from '../support/daemon.js';
import { showText, useChromium } from './console-browser.js';

const { open } = useChromium();
const virtual = (driver, size) => ({ driver, size, bus: 'virtual' });
const several = {
  displays: {
    rack: virtual('pcf8574', '40x2'),
    plate: virtual('adafruit-plate', '16x2'),
    tiny: virtual('st7032', '8x2'),
  },
};

it('puts typed text on the glass, and shows a curl line that does the same', async () => {
  const { page, soon, text, glass, button } = await open();
  await showText(page, `It's "$HOME"`);
  await soon(() => glass()[0]).toContain(`It's "$HOME"`);
  await text('#outcome').toBe('Accepted.');
  const line = await page.innerText('#curl');

  await button('Clear').click();
  await soon(() => glass().join('').trim()).toBe('');
  await promisify(exec)(`${line} --noproxy '*'`);
  await soon(() => glass()[0]).toContain(`It's "$HOME"`);
});

it('ends a flood of frames on the newest, as one entry of the log', async () => {
  const { page, soon, write, call, picture } = await open({}, { path: '/#/demo/events' });
  await page.getByText('Live').waitFor();
  for (let count = 1; count <= 50; count++) await write('PUT', '~/text', { text: `Count ${count}` });
  await soon(picture).toBe(`data:image/svg+xml,${await call('GET', '~/image.svg')}`);
  await soon(() => page.locator('#events li', { hasText: 'Count' }).allInnerTexts()).toEqual([
    expect.stringContaining('Count 50'),
  ]);
  expect((await page.locator('#glass').boundingBox()).width).toBeGreaterThan(600);
});

it("shows other clients' markup as text", async () => {
  const { page, text, write } = await open({}, { path: '/#/demo/events' });
  await page.getByText('Live').waitFor();
  await write('PUT', '~/text', { lines: ['<b id=x>bold</b>'] });
  await text('#events').toContain('<b id=x>bold</b>');
  expect(await page.getAttribute('#glass', 'alt')).toContain('<b id=x>bold</b>');
  expect(await page.locator('#x').count()).toBe(0);
});

it('offers the settings that each board has, and no others', async () => {
  const { page, soon, call, picture } = await open(several);
  const labels = () => page.$$eval('.setting', (rows) => rows.map((row) => row.firstChild.textContent));
  const settings = async (id) => (await call('GET', `/v1/displays/${id}`)).settings;
  await soon(labels).toEqual(['Display on', 'Backlight', 'Light goes out after', 'Cursor']);
  expect(await page.locator('#keypad').isVisible()).toBe(false);

  await page.getByRole('link', { name: 'plate' }).click();
  await page.getByLabel('Colour').selectOption('Blue');
  await soon(picture).toContain('fill="#0000ff"');

  await page.getByRole('link', { name: 'tiny' }).click();
  await soon(labels).toEqual(['Display on', 'Contrast', 'Cursor']);
  await page.getByRole('slider').press('Home');
  for (let step = 0; step < 7; step++) await page.keyboard.press('ArrowRight');
  await soon(() => settings('tiny')).toMatchObject({ contrast: 7 });
});

it('switches the backlight, and follows a change from elsewhere', async () => {
  const { page, soon, write, call } = await open();
  await page.getByLabel('Backlight').uncheck();
  await soon(() => call('GET', '~')).toMatchObject({ lit: false });
  await write('PATCH', '~/settings', { backlight: true, backlightTimeoutMs: 45_000 });
  await soon(() => page.getByLabel('Backlight').isChecked()).toBe(true);
  await soon(() => page.getByLabel('Light goes out after').inputValue()).toBe('45 s');
});

it('answers a prompt from the virtual keypad, by click and by keyboard', async () => {
  const { page, soon, call, button } = await open();
  const { id } = await call('POST', '~/prompts', { type: 'number', title: 'Guests?', timeoutMs: 600_000 });
  await button('4').click();
  await page.keyboard.type('2#');
  await soon(() => call('GET', `~/prompts/${id}`)).toMatchObject({ outcome: 'answered', value: 42 });
});

it('lights a real key while it is held, and offers no click', async () => {
  const { page, soon, text, emulator, clock, button } = await open(
    {
      displays: { door: onBus('bv4218', '16x2') },
    },
    { path: '/#/door/events' },
  );
  await page.getByText('Live').waitFor();
  const lit = () => page.locator('#keypad .lit').allInnerTexts();
  emulator().press(4, 60_000);
  await soon(lit).toEqual(['5']);
  await text('#events').toContain('5 press');
  await clock.advance(60_000);
  await soon(lit).toEqual([]);
  expect(await button('5').isDisabled()).toBe(true);
});

it('draws a glyph by mouse and keyboard, then edits and deletes it', async () => {
  const { page, soon, call, button, picture } = await open({}, { path: '/#/demo/glyphs' });
  const glyphs = async () => (await call('GET', '~/glyphs')).glyphs;
  await button('New').click();
  await button('Row 0, column 0').dragTo(button('Row 0, column 1'));
  for (const key of ['ArrowDown', 'ArrowRight', 'Space']) await page.keyboard.press(key);
  await page.getByLabel('Name', { exact: true }).fill('hook');
  await page.getByLabel('Stands for').fill('§');
  await button('Save').click();
  await soon(glyphs).toEqual([{ name: 'hook', char: '§', rows: [24, 8, 0, 0, 0, 0, 0, 0] }]);

  await button('Show hook').click();
  await soon(picture).toContain('d="M0 2h9M5 7h4"');
  await button('New').click();
  await button('Edit hook').click();
  expect(await page.locator('#dots [aria-pressed=true]').count()).toBe(3);
  await button('Delete hook').click();
  await soon(glyphs).toEqual([]);
});

it('lists the screens, says when one covers the text, and deletes it', async () => {
  const { page, soon, text, glass, button, tab } = await open({}, { path: '/#/demo/screens' });
  await button('Add an example').click();
  await text('#screens li:first-child').toMatch(/^example[^]*showing priority 60/);
  await tab('Write');
  await showText(page, 'Beneath');
  await text('#outcome').toContain('It is not showing now');
  await tab('Screens');
  await text('#screens li:last-child').toMatch(/^main[^]*covered[^]*example has priority 60/);
  await button('Delete example').click();
  await soon(() => glass()[0]).toContain('Beneath');
});

it('has an example that fits every size', async () => {
  const { page, text, button } = await open(
    {
      displays: { ...several.displays, row: virtual('pcf8574', '8x1') },
    },
    { path: '/#/rack/screens' },
  );
  for (const id of ['rack', 'tiny', 'row']) {
    await page.getByRole('link', { name: id }).click();
    await text('#name').toBe(id);
    await button('Add an example').click();
    await text('#curl').toContain(`/${id}/screens/example`);
    expect(await page.innerText('#outcome')).toBe('Accepted.');
  }
});

it("shows an offline display's cause and cure until it returns", async () => {
  const { page, soon, text, bench, call, glass } = await open({ displays: { hall: onBus('pcf8574') } });
  bench.unplug('hall');
  await showText(page, 'Kept');
  await text('#status').toBe('offline');
  const { error } = await call('GET', '~');
  await text('#troubles').toBe(`${error.message}\n${error.cure.replaceAll('`', '')}`);
  bench.plug('hall');
  await text('#status').toBe('online');
  expect(await page.innerText('#troubles')).toBe('');
  await soon(() => glass()[0]).toContain('Kept');
});

it('follows a reload that adds and removes displays', async () => {
  const { page, soon, reload } = await open(several);
  const tabs = () => page.locator('#displays a').allInnerTexts();
  await soon(tabs).toEqual(['rack', 'plate', 'tiny']);
  await reload({ displays: { tiny: several.displays.tiny, hall: virtual('bv4618', '20x4') } });
  await soon(tabs).toEqual(['tiny', 'hall']);
});

it.each(['light', 'dark'])('fits a phone in %s, with the panel in sight', async (colorScheme) => {
  const viewport = { width: 340, height: 560 };
  const path = '/#/rack/values';
  const { page, soon, picture } = await open(several, { path, viewport, colorScheme, hasTouch: true });
  await soon(picture).toContain('<svg');
  await page.getByText('system.uptime').waitFor();
  await page.evaluate('scrollTo(0, document.body.scrollHeight)');
  expect(await page.evaluate('scrollY')).toBeGreaterThan(200);
  const box = await page.locator('#glass').boundingBox();
  expect(box.y).toBeGreaterThanOrEqual(0);
  expect(box.width).toBeGreaterThan(280);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(viewport.width);
  const [red] = (await page.evaluate('getComputedStyle(document.body).backgroundColor')).match(/\d+/);
  expect(red > 128).toBe(colorScheme === 'light');
});
