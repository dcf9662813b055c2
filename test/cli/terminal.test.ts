import { expect, test } from 'vitest';
import { openClient } from '../lcdproc/rig.js';
import { eventually, virtual, withDaemonProcess } from './rig.js';

test("control codes in an LCDproc screen's id reach the terminal as text", async () => {
  const { daemon, display, run } = await withDaemonProcess({
    displays: { hall: virtual() },
    lcdproc: { port: 0 },
  });
  const [, port] = await daemon.printed(/"lcdprocPort":(\d+)/);
  const client = await openClient(Number(port));
  await client.send('hello', 'screen_add "a\x1b[2J\x9b2J\\nb"');
  await eventually(async () => (await display()).screen).toContain('[2J');

  const [plain, json] = await Promise.all([run(['show']), run(['show', '--json'])]);
  expect(plain.stdout).toContain('lcdproc:1:a\\u001b[2J\\u009b2J\\u000ab');
  expect(json.stdout.trimEnd()).not.toMatch(/\p{Cc}/u);
  expect(JSON.parse(json.stdout).screen).toBe((await display()).screen);
});
