import { expect, it } from 'vitest';
import { onBus } from '../support/daemon.js';
import { freePort } from '../support/free-port.js';
import { showText, useChromium } from './console-browser.js';

const { open } = useChromium();
const lcd = onBus('pcf8574', '16x2');
const virtual = { driver: 'bv4618', bus: 'virtual', size: '20x4' };
const many = {
  displays: Object.fromEntries(['hall', 'door', 'shed', 'attic', 'cellar'].map((id) => [id, virtual])),
};

/** Whether all of it is in the window, with nothing on top of its middle. */
const isInView = (locator) =>
  locator.evaluate((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const { defaultView: window } = element.ownerDocument;
    const onTop = window.document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
    const isInside =
      left >= 0 && top >= 0 && right <= window.innerWidth + 1 && bottom <= window.innerHeight + 1;
    return isInside && element.contains(onTop);
  });

it('sets a value, and lists it with its age until it is stale', async () => {
  const screens = { out: { template: 'Out {{ weather.temp }}' } };
  const t = await open({ displays: { lcd: { ...lcd, screens } } }, { path: '/#/lcd/values' });
  await t.page.getByLabel('Name').fill('weather');
  await t.page.getByLabel('Text or JSON').fill('{"temp": 21.5}');
  await t.page.getByLabel('Lasts').fill('100');
  await t.button('Set').click();
  await t.soon(() => t.glass()[0]).toContain('Out 21.5');
  await t.text('#values li:first-child').toMatch(/pushed, \d+ s ago[^]*weather.temp }}\s+21.5/);
  await t.clock.advance(120_000);
  await t.text('#values li:first-child').toMatch(/stale\s+pushed, 2 min ago/);
  await t.button('Delete weather').click();
  await t.text('#values').not.toContain('weather');
});

it('asks a question, shows its answer, and cancels another', async () => {
  const t = await open({}, { path: '/#/demo/prompts' });
  await t.button('Ask').click();
  await t.soon(() => t.glass()[0]).toContain('Drink?');
  await t.button('2').click();
  await t.text('#answers').toContain('"Coffee"');
  await t.button('PIN').click();
  await t.button('Ask').click();
  await t.soon(() => t.glass()[0]).toContain('Door code');
  await t.button('Cancel Door code').click();
  await t.text('#answers').toContain('cancelled');
});

it('gives a webhook URL that works, the bridges, and what a scan finds', async () => {
  const port = await freePort();
  const t = await open({ displays: { lcd }, lcdproc: { port } }, { path: '/#/lcd/system' });
  await t.text('#bridges').toMatch(/MQTT\s+not set up[^]*LCDproc for lcd\s+listening/);
  await t.button('Scan').click();
  await t.text('#found').toMatch(/0x27\s+Used by lcd/);
  await t.button('Try an alert').click();
  await t.soon(() => t.glass()[0]).toContain('Test alert');
  await fetch(await t.page.innerText('#webhook'), { method: 'POST', body: 'From outside' });
  await t.soon(() => t.glass()[0]).toContain('From outside');
});

// A browser's own bars leave about 650 px of a laptop's 768.
it.each([
  [1366, 650],
  [390, 844],
])('keeps the display, the main button and the chosen tabs in view at %ix%i', async (width, height) => {
  const t = await open(many, { path: '/#/cellar', viewport: { width, height } });
  const inView = async (...locators) => {
    for (const locator of locators) await t.soon(() => isInView(locator)).toBe(true);
  };
  const [display, tab, pane] = ['#displays [aria-current=true]', '#tabs [aria-current=true]', '.pane'].map(
    (one) => t.page.locator(one),
  );
  await inView(display, tab, pane, t.button('Show'));
  await showText(t.page, 'Too long '.repeat(20));
  const warning = t.page.locator('.terminal [data-tone=warning]:visible').last();
  await t.soon(() => warning.innerText()).toContain('cut off');
  expect((await warning.boundingBox()).y).toBeLessThan(height - 20);
  await t.tab('Events');
  await inView(tab, pane);
  await t.tab('Design');
  await t.button('Add Icon').click();
  await inView(tab, pane, t.button('Save'));
  await t.page.getByLabel('Only while').focus();
  await inView(tab, pane, t.button('Save'), t.page.getByLabel('Only while'));
  expect(await t.page.evaluate('document.documentElement.scrollWidth')).toBe(width);
});
