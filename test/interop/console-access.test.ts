import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { testDaemon } from '../support/daemon.js';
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
  expect([...urls, await page.content(), await page.inputValue('#token')].join()).not.toContain(TOKEN);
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
  await page.fill('#text', 'Half a thought');
  await reload(locked(undefined, `new-${TOKEN}`));
  await signIn(page, `new-${TOKEN}`);
  await text('#connection').toBe('Live');
  expect(await page.inputValue('#text')).toBe('Half a thought');
});

it('lets a read-only token watch, and names the scope that a change needs', async () => {
  const { page, soon, text, picture } = await open(locked(['read']));
  await signIn(page, TOKEN);
  await soon(picture).toContain('<svg');
  await page.getByLabel('Backlight').click();
  await text('#outcome').toContain('lacks the write scope');
  await soon(() => page.getByLabel('Backlight').isChecked()).toBe(true);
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
  await page.getByPlaceholder('id', { exact: true }).fill('demo');
  await button('Execute').click();
  await soon(() => glass()[0]).toContain('Hello, world');
  await text('.curl-command').toContain('/lcd/v1/displays/demo/text');
  expect(await page.content()).not.toContain(TOKEN);
});

it('lists every operation on the API page, on a phone too', async () => {
  const { page, soon, call } = await open({}, { path: '/docs', viewport: { width: 360, height: 700 } });
  const { paths } = await call('GET', '/openapi.json');
  const operations = Object.values(paths).flatMap((path) =>
    Object.values(path).filter((one) => one.responses),
  );
  await soon(() => page.locator('.opblock').count()).toBe(operations.length);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
});
