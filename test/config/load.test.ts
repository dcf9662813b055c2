import { dirname, join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadConfig, resolveConfig } from '../../config/load.js';
import { SCOPES } from '../../server/api/access.js';
import { scratchDir } from '../store/rig.js';
import { expectProblem, HALL, load, problems, SECRET } from './rig.js';

describe('sources', () => {
  it('gives a virtual demo on loopback when there is no file', () => {
    const config = loadConfig({ env: { HOME: '/home/pi', LCDHUB_CONFIG: '', LCDHUB_PORT: '' } });
    expect(config).toMatchObject({
      file: undefined,
      server: { host: '127.0.0.1', port: 8420, rateLimit: 1000, maxConnections: 2048, trustProxy: [] },
      stateDir: '/home/pi/.local/state/lcdhub',
      tokens: [],
      displays: [{ id: 'demo', bus: 'virtual', geometry: { cols: 20, rows: 4 }, keypads: [{ pollMs: 20 }] }],
    });
    expect(resolveConfig({}, { XDG_STATE_HOME: '/state' }).stateDir).toBe('/state/lcdhub');
  });

  it('puts flags over the environment over the file', () => {
    const env = { LCDHUB_PORT: '2', LCDHUB_RATE_LIMIT: '2', LCDHUB_TRUST_PROXY: '::1, 10.0.0.0/8' };
    const { server } = load('server: { port: 1, rateLimit: 1, logLevel: warn }', { env, flags: { port: 0 } });
    expect(server).toMatchObject({
      port: 0,
      rateLimit: 2,
      logLevel: 'warn',
      trustProxy: ['::1', '10.0.0.0/8'],
    });
  });

  it("starts a file's paths at the file, and a variable's at the working directory", () => {
    const { file, stateDir } = load('stateDir: state');
    expect(stateDir).toBe(join(dirname(file), 'state'));
    const env = { LCDHUB_CONFIG: file, LCDHUB_STATE_DIR: 'here' };
    expect(loadConfig({ env })).toMatchObject({ file, stateDir: resolve('here') });
  });

  it('lists every problem with its file, line and setting, or its variable or flag', () => {
    const text = `server:\n  prot: 80\n${HALL}    address: 0xFE\n    maxFps: lots\n`;
    const given = { env: { LCDHUB_LOG_LEVEL: 'loud' }, flags: { port: 'http' } };
    expect(problems(() => load(text, given))).toEqual([
      '--port: must be a whole number from 0 to 65535.',
      expect.stringMatching(/^LCDHUB_LOG_LEVEL: must be "trace", /),
      'lcdhub.yaml:2: server.prot: unknown field "prot". Did you mean "port"?',
      'lcdhub.yaml:8: displays.hall.address: 0xFE is an 8-bit address, as datasheets print it. Write the 7-bit one, 0x7F.',
      'lcdhub.yaml:9: displays.hall.maxFps: must be a number from 0.1 to 1000.',
    ]);
  });

  it('says why a file cannot be read', () => {
    const env = { LCDHUB_CONFIG: join(scratchDir(), 'nope.yaml') };
    expectProblem(() => loadConfig({ env }), /^LCDHUB_CONFIG: cannot read nope.yaml: there is no such file/);
    expectProblem(() => loadConfig({ file: scratchDir(), env: {} }), /is a directory.*Docker/);
    expectProblem(() => load('# nothing yet\n'), /^lcdhub.yaml:1: the file holds no settings/);
  });

  it('says only that a newer file is newer', () => {
    expectProblem(() => load('version: 2\nteleport: true'), /:1: version: .*newer lcdhub/);
  });
});

describe('server', () => {
  it('normalises origins and hosts to what browsers send', () => {
    const server = { host: '[::1]', allowedOrigins: 'HTTPS://Home.Example:443/', allowedHosts: 'LCD.lan' };
    expect(resolveConfig({ server }).server).toMatchObject({
      host: '::1',
      allowedOrigins: ['https://home.example'],
      allowedHosts: ['lcd.lan'],
    });
  });

  it.each([
    [{ host: 'localhost:8420' }, /server.host: .*without a scheme, port/],
    [{ allowedOrigins: ['home.example'] }, /allowedOrigins\[0\]: is not an origin/],
    [{ trustProxy: ['10.0.0.0/33'] }, /trustProxy\[0\]: is not an IP address or range/],
    [{ tlsCert: 'cert.pem' }, /tlsCert: needs its private key/],
    [{ tlsKey: 'key.pem' }, /tlsKey: needs its certificate/],
    [{ tlsCert: 'a.pem', tlsKey: 'gone.pem' }, /tlsKey: cannot read gone.pem/],
    [{ tlsCert: 'a.pem', tlsKey: 'a.pem' }, /tlsCert: TLS cannot use this pair/],
  ])('refuses %j', (server, message) => {
    expectProblem(() => load(JSON.stringify({ server }), { files: { 'a.pem': '' } }), message);
  });
});

describe('tokens', () => {
  const entry = { name: 'bell', token: SECRET, scopes: ['read'] };

  it("keep their scopes when a client's LCDHUB_TOKEN repeats one", () => {
    const tokens = [{ name: 'bell', token: SECRET, scopes: ['read'] }];
    expect(resolveConfig({ auth: { tokens } }, { LCDHUB_TOKEN: SECRET }).tokens).toEqual(tokens);
  });

  it.each(['0.0.0.0', '::', '192.168.1.5', '127.example.com'])('are needed to listen on %s', (host) => {
    expectProblem(() => resolveConfig({ server: { host }, auth: { tokens: [] } }), /no token.*auth: none/);
    expect(resolveConfig({ server: { host }, auth: 'None' }).tokens).toEqual([]);
    expect(resolveConfig({ server: { host } }, { LCDHUB_TOKEN: SECRET }).tokens).toEqual([
      { name: 'LCDHUB_TOKEN', token: SECRET, scopes: SCOPES },
    ]);
  });

  it.each(['localhost', '127.0.0.2', '::1'])('are not needed on %s', (host) => {
    expect(resolveConfig({ server: { host } }).server.host).toBe(host);
  });

  it('come from a file beside the config, as PowerShell writes one', () => {
    const files = { secret: Buffer.from(`\ufeff${SECRET}\r\n`, 'utf16le') };
    const text = `${HALL}auth:\n  tokens:\n    - { name: a, tokenFile: secret, scopes: Keys, displays: hall }`;
    expect(load(text, { files }).tokens).toEqual([
      { name: 'a', token: SECRET, scopes: ['keys'], displays: ['hall'] },
    ]);
  });

  it.each([
    [[{ ...entry, token: '' }], /token: the token is empty/],
    [[{ ...entry, token: null }], /token: is missing or empty/],
    [[{ ...entry, token: `${SECRET} x` }], /holds a space/],
    [[{ ...entry, token: '${DOORBELL_TOKEN_1}' }], /looks like a variable/],
    [[{ ...entry, tokenFile: import.meta.filename }], /tokenFile: is set as well/],
    [[entry, { ...entry, name: 'b' }], /\[1\].token: the token is the same as that of "bell"/],
    [[entry, { ...entry, token: `${SECRET}2` }], /\[1\].name: another token has this name/],
    [[{ ...entry, displays: ['demmo'] }], /no display "demmo". Did you mean "demo"/],
    [[{ ...entry, displays: null }], /displays: is empty/],
    [[{ ...entry, scopes: ['root'] }], /scopes\[0\]: must be "read", "write", "keys" or "admin"/],
    [[SECRET], /tokens\[0\]: must be a section/],
  ])('refuse mistake %# without repeating the secret', (tokens, message) => {
    const found = problems(() => resolveConfig({ auth: { tokens } }));
    expect(found).toEqual([expect.stringMatching(message)]);
    expect(found.join()).not.toContain('horse');
  });

  it('are not turned off by `auth: false`', () => {
    expectProblem(() => resolveConfig({ auth: false }), /auth: must be "none" or an object/);
  });
});
