import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { testDaemon } from '../support/daemon.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

function chromiumPath() {
  const { CHROMIUM, PATH = '' } = process.env;
  const onPath = PATH.split(delimiter).flatMap((dir) => NAMES.map((name) => join(dir, name)));
  const found = (CHROMIUM ? [CHROMIUM] : onPath).find((path) => existsSync(path));
  if (found) return found;
  throw new Error('Chromium is missing. Install it (apt install chromium), or set CHROMIUM to its path.');
}

/** One Chromium for the calling file. A page error, a policy violation or an outside request fails a test. */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: chromiumPath() });
  });
  afterAll(() => browser?.close());

  async function visit(url, options = {}) {
    const context = await browser.newContext(options);
    // Swagger UI needs several seconds of a core to start, and far longer on a busy machine.
    context.setDefaultTimeout(90_000);
    const page = await context.newPage();
    const faults = [];
    const urls = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
    );
    page.on('request', (request) => urls.push(request.url()));
    page.on('websocket', (socket) => urls.push(socket.url().replace('ws', 'http')));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
      const home = new URL('.', url).href;
      expect(urls.filter((other) => !other.startsWith(home) && !other.startsWith('data:'))).toEqual([]);
    });
    await page.goto(url);
    return { page, urls };
  }

  /** A test daemon, and a page of it. `front` may put something before the daemon, and gives its URL. */
  async function open(document = {}, { path = '/', front = (url) => url, ...options } = {}) {
    const rig = await testDaemon(document);
    const { page, urls } = await visit((await front(rig.daemon.url)) + path, options);
    /** Polls for an expectation while the daemon's time runs. */
    const soon = (read) =>
      expect.poll(() => rig.clock.advance(20).then(read), { timeout: 30_000, interval: 20 });
    return {
      ...rig,
      ...{ page, urls, soon },
      text: (selector) => soon(() => page.locator(selector).innerText()),
      tab: (name) => page.locator('#tabs').getByRole('link', { name }).click(),
      button: (name) => page.getByRole('button', { name, exact: true }),
      /** The source of the big picture. */
      picture: async () => decodeURIComponent((await page.getAttribute('#glass', 'src')) ?? ''),
    };
  }
  return { open };
}

export async function signIn(page, token) {
  await page.getByLabel('Token', { exact: true }).fill(token);
  await page.keyboard.press('Enter');
}

export async function showText(page, text) {
  await page.getByRole('textbox', { name: 'Text' }).fill(text);
  await page.keyboard.press('Control+Enter');
}
