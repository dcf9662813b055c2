import { Type, type TSchema } from '@sinclair/typebox';
import { fields, oneOf } from '../drivers/schema.js';
import type { ServerSettings } from '../server/http/config.js';

// A setting with a `default` is declared as required: it may be left out of a file, but not out of the result.

export function filePath(description: string, example: string): ReturnType<typeof Type.String> {
  return Type.String({ pattern: '^[^\\x00-\\x1f]+$', description, examples: [example] });
}

function wordList(description: string, example: string): ReturnType<typeof Type.Array<typeof word>> {
  return Type.Array({ ...word, examples: [example] }, { default: [], description });
}

const word = Type.String({ pattern: '^[^\\s,]+$' });

export const serverSchema = fields({
  host: Type.String({
    ...word,
    default: '127.0.0.1',
    description: 'The address to listen on. Beyond loopback it needs a token, or `auth: none`.',
    examples: ['0.0.0.0'],
  }),
  port: Type.Integer({
    minimum: 0,
    maximum: 65535,
    default: 8420,
    description: 'The port to listen on. 0 picks a free one.',
  }),
  rateLimit: Type.Integer({
    minimum: 0,
    default: 1000,
    description: 'Requests a second for each client. 0 is off.',
  }),
  logLevel: oneOf(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'], {
    default: 'info',
    description: '`trace` also shows each transfer on the buses, but never a PIN.',
  }),
  logFormat: oneOf(['auto', 'json', 'pretty'], {
    default: 'auto',
    description: '`auto` is pretty on a terminal and JSON elsewhere.',
  }),
  allowedOrigins: wordList('Other web origins whose pages may call the API.', 'https://home.example.com'),
  allowedHosts: wordList('Further names that clients may use in the Host header.', 'lcd.example.com'),
  trustProxy: wordList('Addresses or ranges of reverse proxies.', '172.16.0.0/12'),
  tlsCert: Type.Optional(filePath('A PEM certificate, to serve HTTPS.', '/etc/lcdhub/cert.pem')),
  tlsKey: Type.Optional(filePath("The certificate's PEM private key.", '/etc/lcdhub/key.pem')),
  maxConnections: Type.Integer({ minimum: 1, default: 2048, description: 'Open connections in all.' }),
  requestTimeoutMs: Type.Integer({
    minimum: 1,
    maximum: 3_600_000,
    default: 10_000,
    description: 'How long a client may take to send its request.',
  }),
});

/** Where this machine reaches a daemon with these settings. */
export function localUrl({ host, port, tlsCert }: ServerSettings): string {
  const name = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host;
  return `${tlsCert ? 'https' : 'http'}://${name.includes(':') ? `[${name}]` : name}:${port}`;
}

/** For editors: a section whose entries have names of the user's choice. */
export function byName(entry: object, description: string): TSchema {
  return Type.Unsafe({ type: 'object', description, additionalProperties: entry });
}
