import { describe, expect, it } from 'vitest';
import { readLines } from '../../server/cli/use/input.js';
import { backpack, eventually, TOKEN, virtual, withBus, withDaemon, withDaemonProcess } from './rig.js';

const silent = { code: 0, stdout: '', stderr: '' };

describe('write', () => {
  it('has its text on the glass when it exits, and exits with 5 while the board is away', async () => {
    const { standIn, bus, fitted } = await withBus([['pcf8574']]);
    const { run } = await withDaemonProcess({ displays: { hall: backpack() } }, standIn.env);
    expect(await run(['write', 'Hello,', 'world'])).toEqual(silent);
    expect(fitted[0].glass()).toEqual(['Hello, world    ', ' '.repeat(16)]);

    bus.wires.chips.clear();
    const offline = await run(['write', 'Later']);
    expect(offline).toMatchObject({ code: 5, stderr: expect.stringContaining('Nothing answers at 0x27') });
    expect(await run(['write', '--no-wait', 'Later'])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('offline'),
    });
    expect((await run(['list'])).stdout).toMatch(/hall +pcf8574 +16x2 +i2c-1 +0x27 +offline\nhall: Nothing/);
  });

  it('places rows and cells, tells what it replaced, and clears', async () => {
    const { run, lines } = await withDaemon();
    await run(['write', '--lines', '--align', 'right', 'One', 'Two']);
    await run(['write', '--row', '1', '--', '-5°C']);
    await run(['write', '--col', '2', 'x']);
    expect(await lines()).toEqual(['  x          One', '-5°C']);
    expect((await run(['write', '北'])).stderr).toContain('"北" is shown as');
    expect(JSON.parse((await run(['clear', '--json'])).stdout)).toMatchObject({ status: 'online' });
    expect(await lines()).toEqual(['', '']);
  });

  it('reads a pipe in any usual encoding, and refuses what is not text', async () => {
    const { run, lines } = await withDaemon();
    for (const [encoding, mark] of [
      ['utf8', ''],
      ['latin1', ''],
      ['utf16le', '\ufeff'],
    ]) {
      await run(['write'], { input: Buffer.from(`${mark}21.5°C\r\n${encoding}\r\n`, encoding) });
      expect(await lines()).toEqual(['21.5°C', encoding]);
    }
    for (const input of [Buffer.of(0x81, 0, 0xff), 'y\n'.repeat(40_000)]) {
      expect(await run(['write'], { input })).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('The input'),
      });
    }
    expect(await lines()).toEqual(['21.5°C', 'utf16le']);
  });

  it('notifies over the main screen, and switches the backlight', async () => {
    const { run, client, lines } = await withDaemon();
    await run(['notify', '--ttl', '10m', '--priority', '70', 'Door']);
    const { screens } = await client.call('listScreens', { display: 'hall' });
    expect(screens.at(-1)).toMatchObject({ kind: 'notification', ttlMs: 600_000, priority: 70 });
    expect((await run(['write', 'Under'])).stderr).toContain('covers');
    expect(await lines()).toEqual(['Door', '']);

    await client.call('deleteScreen', { display: 'hall', name: screens.at(-1).name });
    await run(['backlight', 'toggle']);
    expect((await run(['backlight'])).stdout).toBe('off\n');
  });
});

describe('write --follow', () => {
  it('shows lines as they come, and ends a flood on its last lines', async () => {
    const { start, lines } = await withDaemon();
    const { child, exited } = start(['write', '--follow']);
    child.stdin.write('first\n');
    await eventually(lines).toEqual(['first', '']);
    child.stdin.end(Array.from({ length: 50_000 }, (_, index) => `line ${index}`).join('\n'));
    expect(await exited).toEqual(silent);
    expect(await lines()).toEqual(['line 49998', 'line 49999']);
  });

  it('outlasts a restart of the daemon', async () => {
    const { start, lines, daemon } = await withDaemonProcess();
    const { child, output } = start(['write', '--follow']);
    child.stdin.write('before\n');
    await eventually(lines).toEqual(['before', '']);
    daemon.child.kill('SIGKILL');
    await daemon.exited;
    child.stdin.write('during\n');
    await eventually(() => output.stderr).toContain('Trying again');
    await start(['serve', '--config', daemon.file, '--port', new URL(daemon.url).port]).printed(/listening/);
    await eventually(lines).toEqual(['before', 'during']);
  });

  it('works for a token that may only write', async () => {
    const tokens = [
      { name: 'all', token: TOKEN, scopes: ['read'] },
      { name: 'log', token: 'only-for-writing-here', scopes: ['write'] },
    ];
    const { run, lines } = await withDaemon({ auth: { tokens }, displays: { hall: virtual() } });
    const env = { LCDHUB_TOKEN: 'only-for-writing-here', input: 'a\nb\nc\n' };
    expect(await run(['write'], env)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('LCDHUB_DISPLAY'),
    });
    expect((await run(['write', '-f'], { ...env, LCDHUB_DISPLAY: 'hall' })).stderr).toContain('--tail');
    expect(await run(['write', '--tail', '2'], { ...env, LCDHUB_DISPLAY: 'hall' })).toEqual(silent);
    expect(await lines()).toEqual(['b', 'c']);
  });

  const split = async (chunks) => {
    const lines = [];
    for await (const some of readLines(chunks)) lines.push(...some);
    return lines;
  };

  it.each([
    ['UTF-8', (text) => Buffer.from(text)],
    ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', (text) => Buffer.from(text, 'utf16le').swap16()],
  ])('finds the lines of %s that arrives byte by byte', async (_, encode) => {
    const bytes = encode('a°Ċ\r\n\r\n10%\r20%\n\nend');
    expect(await split([...bytes].map((byte) => Buffer.of(byte)))).toEqual([
      'a°Ċ',
      '',
      '10%',
      '20%',
      '',
      'end',
    ]);
  });

  it('keeps the start of an endless line, cut between characters', async () => {
    expect(await split([Buffer.from(`${'€'.repeat(50_000)}\nnext`)])).toEqual(['€'.repeat(682), 'next']);
  });
});
