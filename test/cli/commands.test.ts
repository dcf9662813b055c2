import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { scratchDir } from '../support/daemon.js';
import { serveProcess } from '../support/process.js';
import { selfSigned } from './certificate.js';
import { deadUrl, TOKEN, virtual, withBus, withDaemon } from './rig.js';

it('gives every command examples and a place in the manual', async () => {
  const { run } = await withBus();
  const names = [...(await run(['--help'])).stdout.matchAll(/^ {2}([a-z-]+) \[options\]/gm)].map(
    ([, name]) => name,
  );
  expect(names).toHaveLength(24);
  const manual = readFileSync('docs/reference/cli.md', 'utf8');
  for (const name of names) {
    const { code, stdout } = await run([name, '--help']);
    expect([code, stdout]).toEqual([0, expect.stringMatching(new RegExp(`Examples:\\n.*lcdhub ${name}`))]);
    expect(manual).toContain(`\`${name}`);
  }
});

it('fails with a telling exit code and never a stack trace', async () => {
  const { run } = await withDaemon({ displays: { a: virtual(), b: virtual() } }, { LCDHUB_TOKEN: TOKEN });
  const dead = await deadUrl();
  for (const [args, env, code, words] of [
    [['wirte'], {}, 2, 'Did you mean write'],
    [['notify', '--ttl', 'soon', 'x'], {}, 2, 'such as 500ms'],
    [['clear'], {}, 2, 'several displays: a, b'],
    [['clear', '-d', 'c'], {}, 1, 'no display "c"'],
    [['clear', '-d', '..'], {}, 2, 'valid display'],
    [['write', '-d', 'a', '--row', '2', 'x'], {}, 2, 'Row 2 is off'],
    [['list', '--url', 'ftp://'], {}, 2, 'not the URL'],
    [['list', '--url', dead], {}, 3, 'lcdhub serve'],
    [['keys', '-d', 'a', '--url', dead], {}, 3, 'lcdhub serve'],
    [['list'], { LCDHUB_TOKEN: '' }, 4, 'Set LCDHUB_TOKEN'],
    [['show', '-w', '-d', 'a'], { LCDHUB_TOKEN: 'wrong' }, 4, 'does not know this token'],
    [['list', '--json'], { LCDHUB_TOKEN: '' }, 4, '{"code":"unauthorized","detail":'],
  ]) {
    const result = await run(args, env);
    expect(result).toEqual({ code, stdout: '', stderr: expect.stringContaining(words) });
    expect(result.stderr).not.toMatch(/^\s+at /m);
  }
});

it('loads no other command to serve, and no server for another command', async () => {
  const { start, run, dir } = await withBus();
  const log = join(dir, 'loaded');
  const hooks = `import { appendFileSync } from 'node:fs';
    export const load = (url, context, next) => (appendFileSync(${JSON.stringify(log)}, url + '\\n'), next(url, context));`;
  writeFileSync(join(dir, 'hooks.mjs'), hooks);
  writeFileSync(
    join(dir, 'spy.mjs'),
    "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);",
  );
  const env = { NODE_OPTIONS: `--import ${join(dir, 'spy.mjs')}` };

  await start(['serve', '--port', '0'], env).printed(/listening/);
  const forServe = readFileSync(log, 'utf8').match(/(?<=server\/cli\/)[\w/-]+/g);
  expect(forServe.sort()).toEqual([
    'failure',
    'main',
    'options',
    'output',
    'setup/commands',
    'setup/lean-start',
    'setup/local',
    'setup/serve',
    'setup/service/commands',
    'use/commands',
  ]);
  writeFileSync(log, '');
  for (const args of [['write', 'x'], ['doctor']]) await run(args, env);
  expect(readFileSync(log, 'utf8')).toContain('doctor/doctor.js');
  expect(readFileSync(log, 'utf8')).not.toMatch(/fastify|pino|server\/(daemon|hub|http)/);
});

it('draws the display, once or as it changes', async () => {
  const { run, start, client } = await withDaemon();
  await client.text('hall', '21.5°C', { wait: true });
  const { stdout } = await run(['show']);
  expect(stdout).toContain(`┐\n│21.5°C          │\n│${' '.repeat(16)}│\n└`);

  const { child, printed, exited } = start(['show', '--watch']);
  await printed(/21.5°C/);
  await client.text('hall', 'Next');
  await printed(/│Next {12}│/);
  child.kill('SIGINT');
  expect(await exited).toMatchObject({ code: 0, stderr: '' });
});

it("types a device command's arguments by its schema, and wants destructive ones confirmed", async () => {
  const { run } = await withDaemon({ displays: { hall: virtual({ driver: 'bv4208' }) } });
  expect((await run(['device'])).stdout).toContain('set-address address=N [permanent=true|false] --confirm');
  const write = ['device', 'write-eeprom', 'offset=0x80', 'data=1,0xFF'];
  expect(await run(write)).toMatchObject({ code: 2, stderr: expect.stringContaining('Add --confirm') });
  expect((await run([...write, '--confirm'])).code).toBe(0);
  const { stdout } = await run(['device', 'read-eeprom', 'offset=128', 'length=2', '--json']);
  expect(JSON.parse(stdout).data).toEqual([1, 255]);
  expect((await run(['device', 'set-sign-on', 'text=1234', '--confirm'])).code).toBe(0);
});

it('checks a config, and makes tokens that a config takes', async () => {
  const { run, save } = await withBus();
  const [first, second] = [(await run(['token'])).stdout.trim(), (await run(['token'])).stdout.trim()];
  expect(first).not.toBe(second);
  expect(resolveConfig({}, { LCDHUB_TOKEN: first }).tokens[0].token).toBe(first);

  const good = await run(['check'], { LCDHUB_CONFIG: save({ displays: { hall: virtual() } }) });
  expect(good).toMatchObject({ code: 0, stdout: expect.stringContaining('hall: 16x2 bv4618') });
  const bad = await run(['check', '--json', save({ server: { prot: 1 } })]);
  expect([bad.code, JSON.parse(bad.stdout)]).toEqual([
    1,
    { valid: false, problems: [expect.stringContaining('"port"?')] },
  ]);
});

describe('health', () => {
  it('follows the config file and variables of serve, and fails only with 1', async () => {
    const { run, save } = await withBus();
    const port = Number(new URL((await serveProcess({}, { LCDHUB_TOKEN: TOKEN })).url).port);
    // The daemon is no less healthy for a mistake elsewhere in its file.
    const LCDHUB_CONFIG = save({ server: { host: '0.0.0.0', port }, displays: { a: {} } });
    expect((await run(['health'], { LCDHUB_CONFIG })).code).toBe(0);
    expect((await run(['health'], { LCDHUB_CONFIG, LCDHUB_PORT: new URL(await deadUrl()).port })).code).toBe(
      1,
    );
    expect((await run(['health', '--config', join(scratchDir(), 'none')])).code).toBe(1);
  });

  it('speaks TLS to a daemon whose certificate names another host', async () => {
    const { run, dir } = await withBus();
    const env = { LCDHUB_TLS_CERT: join(dir, 'cert.pem'), LCDHUB_TLS_KEY: join(dir, 'key.pem') };
    const { cert, key } = selfSigned();
    writeFileSync(env.LCDHUB_TLS_CERT, cert);
    writeFileSync(env.LCDHUB_TLS_KEY, key);
    const LCDHUB_PORT = new URL((await serveProcess({}, env)).url).port;
    expect(await run(['health'], { ...env, LCDHUB_PORT })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('https:'),
    });
    expect((await run(['health'], { LCDHUB_PORT })).code).toBe(1);
  });
});
