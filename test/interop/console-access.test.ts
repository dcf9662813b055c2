import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';
import { showText, signIn, useChromium } from './console-browser.js';

const { open } = useChromium();
const TOKEN = 'console-token-0123456789';
const locked = (scopes = ['read', 'write', 'keys'], token = TOKEN) => ({
  auth: { tokens: [{ name: 'console', token, scopes }] },
});

/** A reverse proxy that serves the daemon under /lcd. */
async function underPath(url) {
  const { port, hostname: host } = new URL(url);
  const inner = (path) => path.replace(/^\/lcd/, '');
  const proxy = createServer((from, to) => {
    const forward = request({
      host,
      port,
      path: inner(from.url),
      method: from.method,
      headers: from.headers,
    });
    forward.on('response', (answer) => answer.pipe(to.writeHead(answer.statusCode, answer.headers)));
    from.pipe(forward).on('error', () => to.destroy());
  });
  proxy.on('upgrade', (from, socket) => {
    const daemon = connect(port, host);
    const headers = Object.entries(from.headers).map(([name, value]) => `${name}: ${value}\r\n`);
    daemon.write(`GET ${inner(from.url)} HTTP/1.1\r\n${headers.join('')}\r\n`);
    for (const [a, b] of [
      [socket, daemon],
      [daemon, socket],
    ])
      a.on('error', () => b.destroy()).pipe(b);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  return `http://127.0.0.1:${proxy.address().port}/lcd`;
}

it('asks for a token until it gets a good one, and keeps it out of URLs and the page', async () => {
  const { page, urls, soon, text, glass, button } = await open(locked());
  await signIn(page, 'wrong');
  await text('#token-error').toContain('does not know that token');
  await signIn(page, TOKEN);
  await showText(page, 'Let in');
  await soon(() => glass()[0]).toContain('Let in');
  await text('#curl').toContain('Bearer $LCDHUB_TOKEN');
  expect([...urls, await page.content()].join()).not.toContain(TOKEN);
  expect(await page.evaluate('localStorage.length')).toBe(0);

  await page.reload();
  await text('#connection').toBe('Live');
  await button('Sign out').click();
  await page.getByText('This daemon needs a token').waitFor();
});

it('remembers a token for other tabs when asked to', async () => {
  const { page, text } = await open(locked());
  await page.getByLabel('Remember on this device').check();
  await signIn(page, TOKEN);
  await text('#connection').toBe('Live');
  const other = await page.context().newPage();
  await other.goto(page.url());
  await expect.poll(() => other.innerText('#connection'), { timeout: 30_000 }).toBe('Live');
});

it('asks again when the token is revoked, and keeps the draft', async () => {
  const { page, text, reload } = await open(locked());
  await signIn(page, TOKEN);
  await text('#connection').toBe('Live');
  await page.getByRole('textbox', { name: 'Text' }).fill('Half a thought');
  await reload(locked(undefined, `new-${TOKEN}`));
  await signIn(page, `new-${TOKEN}`);
  await text('#connection').toBe('Live');
  expect(await page.getByRole('textbox', { name: 'Text' }).inputValue()).toBe('Half a thought');
});

it('lets a read-only token watch and design, and says why the rest is disabled', async () => {
  const { page, soon, text, picture, button, tab } = await open(locked(['read']));
  await signIn(page, TOKEN);
  await soon(picture).toContain('<svg');
  expect(await page.getByLabel('Backlight').isDisabled()).toBe(true);
  expect(await button('5').isDisabled()).toBe(true);
  await text('#keypad').toContain('lacks the keys scope');
  for (const [name, action, lacks] of [
    ['Write', 'Show', 'write scope'],
    ['Screens', 'Add an example', 'write scope'],
    ['Values', 'Set', 'write scope'],
    ['Prompts', 'Ask', 'write and keys scopes'],
    ['Glyphs', 'Save', 'write scope'],
    ['System', 'Scan', 'admin scope'],
  ]) {
    await tab(name);
    await soon(() => button(action).isDisabled()).toBe(true);
    await text('#panel').toContain(`This token lacks the ${lacks}, so it cannot`);
  }
  await tab('Design');
  await button('Add Text').click();
  await soon(picture).toContain('<title>Text');
  expect([await button('Save').isDisabled(), await button('Copy as YAML').isDisabled()]).toEqual([
    true,
    false,
  ]);
});

it('enables what a reload has newly allowed', async () => {
  const { page, soon, button, reload } = await open(locked(['read']));
  await signIn(page, TOKEN);
  await soon(() => button('Show').isDisabled()).toBe(true);
  await reload(locked(['read', 'write']));
  await soon(() => button('Show').isDisabled()).toBe(false);
});

it('lets a write-only token write to a display that it names', async () => {
  const { page, soon, text, glass } = await open(locked(['write']));
  await signIn(page, TOKEN);
  await text('#blind-cause').toContain('lacks the read scope');
  await page.getByLabel('Id of the display').fill('demo');
  await showText(page, 'Unseen');
  await soon(() => glass()[0]).toContain('Unseen');
});

it('reconnects by itself after a restart', async () => {
  const { page, soon, text, daemon, stop, picture } = await open();
  await text('#connection').toBe('Live');
  const port = Number(new URL(daemon.url).port);
  await stop();
  await text('#connection').toBe('Reconnecting');
  await text('#outage').toContain('Check that lcdhub is running');

  const { write } = await testDaemon({ server: { port } });
  await write('PUT', '~/text', { text: 'Back again' });
  await text('#connection').toBe('Live');
  await soon(picture).toContain('Back again');
  expect(await page.locator('#outage').isVisible()).toBe(false);
});

it("works under a reverse proxy's path, as does the API page with the console's token", async () => {
  const { page, soon, text, glass, button } = await open(locked(), { front: underPath });
  await signIn(page, TOKEN);
  await text('#connection').toBe('Live');
  await text('#curl').toContain('/lcd/v1/displays/demo/text');

  await page.getByRole('link', { name: 'API' }).click();
  await page
    .locator('.opblock-put', { hasText: 'Replace the main screen' })
    .getByRole('button')
    .first()
    .click();
  await button('Execute').click();
  await soon(() => glass()[0]).toContain('Hello, world');
  await text('.curl-command').toContain('/lcd/v1/displays/demo/text');
  expect(await page.content()).not.toContain(TOKEN);
});

it("puts everyday routes first on the API page, with this daemon's ids, on a phone too", async () => {
  const displays = { porch: onBus('pcf8574'), shed: onBus('st7032', '16x2') };
  const viewport = { width: 360, height: 700 };
  const { page, soon, call, glass, button } = await open({ displays }, { path: '/docs', viewport });
  const { paths } = await call('GET', '/openapi.json');
  const operations = Object.values(paths).flatMap((path) => Object.values(path));
  const everyday = operations.filter(({ tags }) => !tags[0].startsWith('Device'));
  await soon(() => page.locator('.opblock').count()).toBe(everyday.length);
  const tags = await page.$$eval('.opblock-tag', (all) => all.map(({ dataset }) => dataset.tag));
  expect([tags[0], tags[1], tags.at(-1)]).toEqual(['Text', 'Screens', 'Device commands']);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);

  await page.locator('.opblock-summary-control').first().click();
  const id = page.locator('[data-param-name=id] select');
  await soon(() => id.inputValue()).toBe('porch');
  await id.selectOption('shed');
  await button('Execute').click();
  await soon(() => glass('shed')[0]).toContain('Hello, world');

  await page.locator('.opblock-tag[data-tag="Device commands"]').click();
  await soon(() => page.locator('.opblock').count()).toBe(
    operations.filter(({ tags }) => tags[0] !== 'Device').length,
  );
});
