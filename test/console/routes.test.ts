import { expect, it } from 'vitest';
import { testDaemon } from '../support/daemon.js';

const locked = { auth: { tokens: [{ name: 'owner', token: 'owner-token-0123456789', scopes: ['read'] }] } };

it.each(['/', '/docs'])('serves %s and all that it links to without a token', async (path) => {
  const { request } = await testDaemon(locked);
  const page = await request('GET', path);
  expect(page.headers['content-type']).toBe('text/html; charset=utf-8');
  const links = [...page.body.matchAll(/(?:src|href)="([^"]*)"/g)].map(([, link]) => link);
  expect(links.length).toBeGreaterThan(5);
  for (const link of links) {
    expect(link, 'is relative').not.toMatch(/^\/|:/);
    expect((await request('GET', `/${link.replace('./', '')}`)).status, link).toBe(200);
  }
});

it.each(['/', '/docs', '/assets/icon.svg'])(
  'forbids inline script, framing and sniffing at %s',
  async (path) => {
    const { headers } = await (await testDaemon()).request('GET', path);
    const policy = headers['content-security-policy'];
    expect(policy.split('; ')).toEqual(
      expect.arrayContaining(["default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"]),
    );
    expect(policy).not.toMatch(/unsafe|\*|https?:/);
    expect(headers['x-content-type-options']).toBe('nosniff');
  },
);

it('sends a file again only if the browser holds another version', async () => {
  const { request } = await testDaemon();
  const get = (headers) => request('GET', '/assets/console.js', undefined, headers);
  const { headers } = await get({ 'if-none-match': '"older"' });
  expect(headers['content-type']).toBe('text/javascript; charset=utf-8');
  expect(await get({ 'if-none-match': headers.etag })).toMatchObject({ status: 304, body: '' });
});

it('serves the licence of each library that is in the bundle', async () => {
  const { body } = await (await testDaemon()).request('GET', '/assets/licenses.txt');
  for (const name of ['preact', '@preact/signals', '@preact/signals-core'])
    expect(body).toMatch(new RegExp(`## ${name} - .*\\s+The MIT License`));
});

it('takes the final slash off /docs/, where relative links would break', async () => {
  const { request } = await testDaemon();
  expect(await request('GET', '/docs/')).toMatchObject({ status: 302, headers: { location: '../docs' } });
  expect((await request('GET', '/docs?from=/')).status).toBe(200);
});

it.each([
  'missing.js',
  'css',
  'icon.svg/x.js',
  '..%2Fserver%2Fdaemon.js',
  'css%2F..%2F..%2Fserver%2Fhub.js',
  'a%00.js',
])('has no asset %s', async (path) => {
  const { status, body } = await (await testDaemon()).request('GET', `/assets/${path}`);
  expect([status, body.code]).toEqual([404, 'not-found']);
});
