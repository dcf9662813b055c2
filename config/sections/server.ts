import type * as Tls from 'node:tls';
import { createRequire } from 'node:module';
import { isIP } from 'node:net';
import type { ServerSettings } from '../../server/http/config.js';
import { readText } from '../files.js';
import { serverSchema } from '../schema.js';
import type { Setting } from '../setting.js';
import { overrideFromEnv, type Section } from './section.js';

export const server: Section = {
  key: 'server',
  describe: () => serverSchema,
  read(setting, { env, flags }) {
    for (const key of Object.keys(serverSchema.properties)) overrideFromEnv(setting, key, env);
    setting.override('host', '--host', flags.host);
    setting.override('port', '--port', flags.port);
    const given = setting.fields(serverSchema);
    if (!given) return {};

    const each = (key: 'allowedOrigins' | 'allowedHosts' | 'trustProxy', read: typeof readHost): string[] =>
      given[key].map((text, index) => read(text, setting.at([key, index])));
    return {
      server: {
        ...given,
        host: readHost(given.host, setting.child('host')),
        allowedOrigins: each('allowedOrigins', readOrigin),
        allowedHosts: each('allowedHosts', readHost),
        trustProxy: each('trustProxy', readRange),
        ...readTls(given, setting),
      },
    };
  },
};

/** An address without brackets, or a name in lower case. */
function readHost(text: string, setting: Setting): string {
  const host = text.toLowerCase().replace(/^\[(.*)\]$/, '$1');
  if (!isIP(host) && (!/^\w[\w.-]*$/.test(host) || /^[\d.]+$/.test(host))) {
    setting.fail('is not a host name or an IP address. Write it without a scheme, port or wildcard.');
  }
  return host;
}

/** In the form that browsers send. */
function readOrigin(text: string, setting: Setting): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && url.href === `${url.origin}/` && !text.includes('*')) return url.origin;
  setting.fail('is not an origin. Give scheme, host and port only, such as http://homeassistant.local:8123.');
  return text;
}

function readRange(text: string, setting: Setting): string {
  const [, address = '', prefix = '1'] = /^([^/]*)(?:\/(\d+))?$/.exec(text) ?? [];
  const family = isIP(address);
  if (family === 0 || Number(prefix) < 1 || Number(prefix) > (family === 4 ? 32 : 128)) {
    setting.fail("is not an IP address or range. Give the proxy's, such as 127.0.0.1 or 172.16.0.0/12.");
  }
  return text;
}

function readTls({ tlsCert, tlsKey }: ServerSettings, section: Setting): Partial<ServerSettings> {
  const cert = section.child('tlsCert');
  const key = section.child('tlsKey');
  if (cert.given && !key.given) cert.fail('needs its private key. Set tlsKey too, or remove this.');
  if (key.given && !cert.given) key.fail('needs its certificate. Set tlsCert too, or remove this.');
  if (tlsCert === undefined || tlsKey === undefined) return {};

  const paths = { tlsCert: cert.resolvePath(tlsCert), tlsKey: key.resolvePath(tlsKey) };
  const pem = { cert: readText(paths.tlsCert, cert), key: readText(paths.tlsKey, key) };
  if (pem.cert === undefined || pem.key === undefined) return paths;
  try {
    // An empty file would pass for no certificate at all.
    const tls = createRequire(import.meta.url)('node:tls') as typeof Tls;
    tls.createSecureContext({ cert: `${pem.cert}\n`, key: `${pem.key}\n` });
  } catch (error) {
    const { reason = 'not PEM' } = error as { reason?: string };
    cert.fail(`TLS cannot use this pair (${reason}). Give a PEM certificate and its own unencrypted key.`);
  }
  return paths;
}
