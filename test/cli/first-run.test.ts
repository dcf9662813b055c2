import { execFile } from 'node:child_process';
import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { launch, shellEnv } from '../interop/deploy-support.js';
import { scratchDir } from '../support/daemon.js';
import { freePort } from '../support/free-port.js';
import { BIN } from '../support/process.js';
import { deadUrl, eventually, withBus } from './rig.js';

/** The command line, run in one folder. */
function inFolder(cwd: string, variables = {}) {
  const options = { cwd, env: { ...shellEnv, LCDHUB_STATE_DIR: join(cwd, 'state'), ...variables } };
  return {
    run: (...args) => promisify(execFile)(process.execPath, [BIN, ...args], options),
    serve: (...args) => launch(process.execPath, [BIN, 'serve', ...args], options),
  };
}

test('after init, a bare serve drives the LCD and not the demo, and a reload keeps to that file', async () => {
  const { standIn, fitted, dir } = await withBus([['pcf8574']]);
  const { run, serve } = inFolder(dir, standIn.env);
  await run('init', '--driver', 'pcf8574', '--size', '16x2', '--url', await deadUrl());
  const { url, child, output } = await serve('--port', '0');
  await run('write', 'Hello', '--url', url);
  await eventually(() => fitted[0].glass()[0].trim()).toBe('Hello');
  expect(output()).toContain(`Read the config from ${join(dir, 'lcdhub.yaml')}`);

  rmSync(join(dir, 'lcdhub.yaml'));
  child.kill('SIGHUP');
  await eventually(output).toMatch(/not reloaded.*no such file/);
});

test('with no file, serve says that it is the demo, and why', async () => {
  const { output } = await inFolder(scratchDir()).serve('--port', '0');
  expect(output()).toMatch(/This is the demo.*no lcdhub\.yaml in this folder.*lcdhub init/);
});

test('a broken link named lcdhub.yaml is reported, and no demo starts', async () => {
  const dir = scratchDir();
  symlinkSync('moved.yaml', join(dir, 'lcdhub.yaml'));
  await expect(inFolder(dir).serve('--port', '0')).rejects.toThrow(/lcdhub\.yaml: there is no such file/);
});

test('health looks at the port in lcdhub.yaml', async () => {
  const [dir, port] = [scratchDir(), await freePort()];
  writeFileSync(join(dir, 'lcdhub.yaml'), `server: { port: ${port} }`);
  await expect(inFolder(dir).run('health')).rejects.toThrow(`does not answer at http://127.0.0.1:${port}`);
});
