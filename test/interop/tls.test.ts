import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchDir, testDaemon } from '../support/daemon.js';
import { openSocket } from '../support/socket.js';

test('with a certificate from openssl it speaks TLS, and nothing else', async () => {
  const dir = scratchDir();
  const [tlsCert, tlsKey] = [join(dir, 'cert.pem'), join(dir, 'key.pem')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=lcdhub'.split(' ');
  const files = ['-addext', 'subjectAltName=IP:127.0.0.1', '-out', tlsCert, '-keyout', tlsKey];
  execFileSync('openssl', [...request, ...files], { stdio: 'pipe' });

  const { url } = (await testDaemon({ server: { tlsCert, tlsKey } })).daemon;
  expect(url).toMatch(/^https:/);
  const client = await openSocket(url, '', { ca: readFileSync(tlsCert) });
  expect((await client.ask({ op: 'text', display: 'demo', text: 'Hi' })).ok).toBe(true);
  await expect(fetch(`${url.replace('https', 'http')}/healthz`)).rejects.toThrow();
});
