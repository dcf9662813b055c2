import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { lcdprocDaemon } from '../lcdproc/rig.js';
import { onBus, scratchDir } from '../support/daemon.js';
import { rows } from '../support/glass.js';
import { eventually, installed, scratchFile, start, tap } from './lcdproc-programs.js';

async function tapped(display = undefined) {
  const rig = await lcdprocDaemon({}, display);
  const heard = await tap(rig.port);
  /** The clients run in real time, so the daemon's clock is moved along while they work. */
  const waitFor = (check) => eventually(() => rig.clock.advance(100).then(check));
  return { ...rig, heard, waitFor, address: `${heard.port}` };
}

it.each(['20x4', '16x2'])('shows every screen of `lcdproc C M L K T S` on a %s', async (size) => {
  const { heard, address, waitFor, hub, glass, call, screens } = await tapped(onBus('bv4618', size));
  await call('POST', '~/rotation', { hold: true });
  const config = scratchFile(
    'lcdproc.conf',
    `[lcdproc]\nServer=127.0.0.1\nPort=${address}\nReportToSyslog=false\n` +
      // The load screen changes its priority outside these bounds.
      '[Load]\nLowLoad=-1\nHighLoad=10000\n[About]\nActive=false\n',
  );
  const { child } = start(installed('/usr/bin/lcdproc'), [
    '-f',
    '-c',
    config,
    '-s',
    '127.0.0.1',
    '-p',
    address,
    ...'CMLKTS',
  ]);
  await waitFor(() =>
    expect(
      screens()
        .map(({ name }) => name.split(':')[2])
        .sort()
        .join(''),
    ).toBe('CKLMST'),
  );

  const looks = {
    C: /CPU.*%/s,
    M: /Totl|^M .*\nS /m,
    L: /\d\.\d\d.*0$/s,
    K: /█.*\n.*█/,
    T: /\d\d.\d\d/,
    S: /^██ TOP MEM/,
  };
  const seen = new Set();
  while (seen.size < 6) {
    const id = hub.displays.get('lcd').showing.screen.spec.name.at(-1);
    await waitFor(() => expect(glass().join('\n'), id).toMatch(looks[id]));
    seen.add(id);
    await call('POST', '~/rotation', { step: 1 });
  }
  expect(heard.sent).toMatch(/menu_add_item/);
  expect(heard.replies).not.toMatch(/huh\?/);

  child.kill('SIGKILL');
  await waitFor(() => expect(glass()).toEqual(rows(size)));
});

it("runs lcdexec's command when it is chosen at the keypad", async () => {
  const { heard, address, waitFor, press, glass } = await tapped();
  const out = join(scratchDir(), 'out');
  const parameters = {
    LEVEL: 'Type=Slider\nValue=5\nMinValue=0\nMaxValue=10',
    COUNT: 'Type=Numeric\nValue=5\nMinValue=0\nMaxValue=99',
    LOUD: 'Type=Checkbox\nValue=off\nOffText="no"\nOnText="yes"',
    SIDE: 'Type=Ring\nValue=0\nString=left\nString=right',
    WORD: 'Type=Alpha\nValue=AB\nMinLength=0\nMaxLength=4',
    HOST: 'Type=IP\nValue=192.0.2.1\nv6=no',
  };
  const names = Object.keys(parameters);
  const config = [
    `[lcdexec]\nAddress=127.0.0.1\nPort=${address}\nReportToSyslog=false\nDisplayName=Chores\nShell=/bin/sh`,
    '[MainMenu]\nEntry=Greet\nEntry=Tune',
    `[Greet]\nDisplayName="Say hello"\nExec="echo hello > ${out}"\nFeedback=yes`,
    '[Tune]\nDisplayName=Tune\nExec=true',
    ...names.map((name) => `Parameter=${name}`),
    ...names.map((name) => `[${name}]\nDisplayName=${name}\n${parameters[name]}`),
  ];
  const file = scratchFile('lcdexec.conf', `${config.join('\n')}\n`);
  start(installed('/usr/bin/lcdexec'), ['-f', '-c', file, '-a', '127.0.0.1', '-p', address]);
  await waitFor(() => expect(heard.sent).toMatch(/Apply.*\n/));

  await press('*#');
  expect(glass()).toEqual(rows('20x4', '██ Chores ██████████', '>Say hello', ' Tune >'));
  await press('#');
  await waitFor(() => expect(readFileSync(out, 'utf8')).toBe('hello\n'));
  await waitFor(() => expect(glass().join('\n')).toMatch(/Say hello.*succe/s));

  // Into Tune, through each parameter in turn, and on to Apply.
  await press(['*#B#', '#AA#', 'B#42#', 'B#', 'B#', 'B#A#', 'B#198#', 'B#'].join(''));
  // lcdexec 0.5.9 never runs a command that has parameters, whatever the server, so the events must do.
  await waitFor(() => expect(heard.replies).toContain('menuevent select 9\n'));
  expect(heard.replies.match(/(?<=menuevent (?:update|plus) \d ).*/g)).toEqual([
    '6',
    '7',
    '42',
    'on',
    '1',
    'BB',
    '198.0.2.1',
  ]);
  expect(heard.replies).not.toMatch(/huh\?/);
});

it('shows what IO::LCDproc sends', async () => {
  const { heard, address, waitFor, glass } = await tapped();
  installed('/usr/share/perl5/IO/LCDproc.pm');
  const script = `
    use IO::LCDproc;
    my $client = IO::LCDproc::Client->new(name => 'perl', host => '127.0.0.1', port => ${address});
    my $screen = IO::LCDproc::Screen->new(name => 'news');
    my $title = IO::LCDproc::Widget->new(name => 'head', type => 'title');
    my $line = IO::LCDproc::Widget->new(name => 'line', align => 'center', xPos => 1, yPos => 3);
    $client->add($screen);
    $screen->add($title, $line);
    $client->connect;
    $client->initialize;
    $title->set(data => 'Perl');
    $line->set(data => "21.5\\xb0C");
    <STDIN>;`;
  start('perl', ['-e', script]);
  // The library asks for the heartbeat, and centres by the width in our greeting.
  await waitFor(() => expect(glass()).toEqual(rows('20x4', '██ Perl ███████████▒', '', '       21.5°C')));
  expect(heard.replies).not.toMatch(/huh\?/);
});
