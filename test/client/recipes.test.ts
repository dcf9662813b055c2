import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { eventually, TOKEN, virtual, withDaemon } from '../cli/rig.js';

const displays = { lcd: virtual() };
const env = { ...process.env, LCDHUB_TOKEN: TOKEN, no_proxy: '*' };
const run = (program, args) => promisify(execFile)(program, args, { env });

function recipe(language, url) {
  const [, code] = new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``).exec(
    readFileSync('docs/recipes.md', 'utf8'),
  );
  return code.replace(/http:\/\/[\w.]+:8420/g, url);
}

it('has a Python recipe that runs', async () => {
  const { daemon, lines, press } = await withDaemon({ displays }, { LCDHUB_TOKEN: TOKEN });
  const running = run('python3', ['-c', recipe('python', daemon.url)]);
  await eventually(async () => (await lines()).join()).toContain('Tea');
  await press('#');
  expect((await running).stdout).toBe('answered Tea\n');
  expect(await lines()).toEqual(['', '']);
});

it('has a Node recipe that runs, and exits by itself', async () => {
  const { daemon, lines, press, listening } = await withDaemon({ displays }, { LCDHUB_TOKEN: TOKEN });
  const running = run(process.execPath, ['--input-type=module', '-e', recipe('js', daemon.url)]);
  await listening();
  await press('5');
  await eventually(lines).toEqual(['You pressed 5', '# ends']);
  await press('#');
  await running;
  expect(await lines()).toEqual(['', '']);
});

it('describes a request to Home Assistant that the daemon takes', async () => {
  const { daemon, lines } = await withDaemon({ displays }, { LCDHUB_TOKEN: TOKEN });
  const commands = parse(recipe('yaml', daemon.url).replace(/!secret \w+/g, `Bearer ${TOKEN}`)).rest_command;
  const { url, method, headers, content_type: type, payload } = commands.lcd_notify;
  const body = payload.replace('{{ text }}', 'It is "5°C"');
  await fetch(url, { method, body, headers: { ...headers, 'content-type': type } });
  expect((await lines())[0]).toBe('It is "5°C"');
});
