import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { resolveConfig } from '../../config/load.js';
import { eventually, virtual, withDaemon } from './rig.js';

describe('keys', () => {
  it('prints presses until it has enough, or the time is up', async () => {
    const { start, run, listening } = await withDaemon();
    const { exited } = start(['keys', '--count', '3']);
    await listening();
    await run(['keys', '--press', '4', '2', '#']);
    expect(await exited).toEqual({ code: 0, stdout: '4\n2\n#\n', stderr: '' });
    expect(await run(['keys', '--count', '1', '--timeout', '1ms'])).toMatchObject({ code: 8, stdout: '' });
  });

  it('ends quietly when its reader has gone', async () => {
    const { start, press, listening } = await withDaemon();
    const { child, exited } = start(['keys']);
    await listening();
    child.stdout.destroy();
    await press('1');
    expect(await exited).toMatchObject({ code: 0, stderr: '' });
  });

  it('does not wait on a display without a keypad', async () => {
    const { run } = await withDaemon({ displays: { hall: virtual({ keypad: false }) } });
    for (const args of [['keys'], ['learn-keys'], ['ask', 'confirm']]) {
      expect(await run(args)).toMatchObject({ code: 1, stderr: expect.stringContaining('no keypad') });
    }
  });
});

describe('ask', () => {
  it('prints the answer, and tells the outcomes apart by exit code', async () => {
    const { start, run, press, display } = await withDaemon();
    async function answer(args, keys) {
      const { exited } = start(['ask', ...args]);
      await eventually(async () => (await display()).screen).toMatch(/^prompt/);
      await press(...keys);
      const { code, stdout } = await exited;
      return [code, stdout];
    }
    expect(await answer(['pin', 'Code', '--min', '3'], '042#')).toEqual([0, '042\n']);
    expect(await answer(['menu', 'Drink?', 'Tea', 'Coffee'], '#')).toEqual([0, 'Tea\n']);
    expect(await answer(['confirm', 'Sure?'], '#')).toEqual([0, 'yes\n']);
    expect(await answer(['confirm', 'Sure?'], '2')).toEqual([6, 'no\n']);
    expect(await answer(['number'], '*')).toEqual([7, '']);
    expect(await run(['ask', 'number', '--timeout', '1ms'])).toMatchObject({ code: 8, stdout: '' });
  });

  it('leaves no prompt behind when it is killed', async () => {
    const { start, lines } = await withDaemon();
    const { child } = start(['ask', 'confirm', 'Sure?', '--timeout', '1h']);
    await eventually(lines).toContain('Sure?');
    child.kill('SIGKILL');
    await eventually(lines).toEqual(['', '']);
  });
});

describe('learn-keys', () => {
  it('prints a map that the config takes, refuses one key for two names, and restores the content', async () => {
    const { start, client, press, lines } = await withDaemon();
    await client.text('hall', 'Mine');
    const { exited, output } = start(['learn-keys', 'Up', '#']);
    await eventually(lines).toEqual(['Press Up', '1 of 2']);
    await press('5', '5');
    await eventually(() => output.stderr).toContain('That key is already Up');
    await press('1');
    const { code, stdout } = await exited;
    expect(code).toBe(0);
    const [keypad] = resolveConfig({ displays: { hall: virtual(parse(stdout)) } }).displays[0].keypads;
    expect([keypad.map[0xdd], keypad.map[0xee]]).toEqual(['Up', '#']);
    expect(await lines()).toEqual(['Mine', '']);
  });

  it('prints what it has learnt when it is interrupted', async () => {
    const { start, press, lines } = await withDaemon();
    const { child, exited } = start(['learn-keys', '--json']);
    await eventually(lines).toEqual(['Press 1', '1 of 16']);
    await press('5');
    await eventually(lines).toEqual(['Press 2', '2 of 16']);
    child.kill('SIGINT');
    expect(await exited).toMatchObject({ code: 130, stdout: '{"keypad":{"map":{"0xDD":"1"}}}\n' });
    expect(await lines()).toEqual(['', '']);
  });
});
