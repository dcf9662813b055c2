import { chmodSync, existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CONFIG, LCD, OWN_CONFIG, RULES, scratchPi, SCRIPT, SERVICE_GID, UNIT } from './rig.js';

const withToken = (tokenFile) => ({
  displays: { lcd: LCD },
  auth: { tokens: [{ name: 'me', tokenFile, scopes: ['read'] }] },
});

async function expectRefusal(pi, words, options = {}) {
  const before = pi.snapshot();
  await expect(pi.install(options)).rejects.toThrow(words);
  expect(pi.snapshot()).toEqual(before);
}

test('it makes the user, copies the config for its eyes alone, writes the unit, enables it and starts it', async () => {
  const pi = scratchPi();
  expect(await pi.install()).toContain('lcdhub is running, and starts at every boot.');
  expect(pi.ran).toEqual([
    'systemd-sysusers --inline u lcdhub - - m lcdhub i2c m lcdhub dialout m lcdhub gpio',
    'systemctl enable lcdhub.service',
    'systemctl daemon-reload',
    'systemctl restart lcdhub.service',
  ]);
  expect([pi.read(CONFIG), pi.mode(CONFIG)]).toEqual([pi.read(OWN_CONFIG), 0o640]);
  expect(pi.groups).toEqual([[CONFIG, SERVICE_GID]]);
  expect(pi.read(UNIT)).toContain(`\nExecStart=/usr/bin/node ${SCRIPT} serve\n`);
  expect(pi.read(UNIT)).toContain(`\nExecReload=/usr/bin/node ${SCRIPT} check\n`);
  expect(existsSync(pi.at(RULES))).toBe(false);
});

test('a dry run needs no root, lists the same steps and changes nothing', async () => {
  const pi = scratchPi({ isSuperuser: false });
  const steps = (text) => text.match(/^- .*/gm);
  const before = pi.snapshot();
  const foreseen = steps(await pi.install({ dryRun: true }));
  expect(pi.snapshot()).toEqual(before);
  pi.machine.isSuperuser = true;
  expect(steps(await pi.install())).toEqual(foreseen);
});

test('a repeat keeps the installed config, says that the other is not used, and restarts', async () => {
  const pi = scratchPi();
  await pi.install();
  expect(await pi.install()).not.toMatch(/NOT used|- Write|- Copy/);
  const installed = pi.read(CONFIG);
  pi.put(OWN_CONFIG, 'displays: {}');
  expect(await pi.install()).toMatch(/is kept\. \S+home\/pi\/lcdhub.yaml is NOT used/);
  expect(pi.read(CONFIG)).toBe(installed);
  expect(pi.ran.filter((line) => line.includes('restart'))).toHaveLength(3);
});

test('a config that root put in place by hand is opened to the service, with its files', async () => {
  const pi = scratchPi();
  pi.put(CONFIG, withToken('secrets/token'), 0o600);
  pi.put('/etc/lcdhub/secrets/token', 'a-token', 0o600);
  chmodSync(pi.at('/etc/lcdhub/secrets'), 0o700);
  await pi.install({ config: undefined });
  const paths = [CONFIG, '/etc/lcdhub/secrets', '/etc/lcdhub/secrets/token'];
  expect(paths.map(pi.mode)).toEqual([0o640, 0o750, 0o640]);
  expect(pi.groups).toEqual(paths.map((path) => [path, SERVICE_GID]));
});

test('files beside the config move with it, and one that is there already is not overwritten', async () => {
  const pi = scratchPi();
  pi.put(OWN_CONFIG, { ...withToken('token'), displays: { lcd: { ...LCD, rom: './roms/mine.yaml' } } });
  pi.put('/home/pi/token', 'a-token', 0o600);
  pi.put('/home/pi/roms/mine.yaml', 'chars: { 0x41: A }');
  pi.put('/etc/lcdhub/token', 'another');
  await expectRefusal(pi, '/etc/lcdhub/token exists, and differs');
  rmSync(pi.at('/etc/lcdhub/token'));
  await pi.install();
  expect([pi.read('/etc/lcdhub/token'), pi.mode('/etc/lcdhub/token')]).toEqual(['a-token', 0o640]);
  expect(pi.read('/etc/lcdhub/roms/mine.yaml')).toBe('chars: { 0x41: A }');
});

test.each([
  ['/home/pi/token', 0o644, 'cannot see /home'],
  ['/etc/ssl/token', 0o600, 'the permissions of /etc/ssl/token keep the user lcdhub out'],
  ['../token', 0o644, 'leads elsewhere'],
  ['~/no-such-token', 0o644, 'leads elsewhere'],
])('a file that the service could not read is refused: %s', async (name, mode, why) => {
  const pi = scratchPi();
  const isWhole = name.startsWith('/');
  pi.put(isWhole ? name : '/home/token', 'a-token', mode);
  pi.put(OWN_CONFIG, withToken(isWhole ? pi.at(name) : name));
  await expectRefusal(pi, new RegExp(`auth.tokens\\[0\\].tokenFile: .*${why}.*\\n.*\\./NAME`));
});

test("a file that the service can read stays where it is, and a value's file in a home gets a note", async () => {
  const pi = scratchPi();
  pi.put('/etc/ssl/token', 'a-token');
  const values = { door: { file: '/home/pi/door' }, heat: { file: '/sys/class/thermal/thermal_zone0/temp' } };
  pi.put(OWN_CONFIG, { ...withToken(pi.at('/etc/ssl/token')), displays: { lcd: { ...LCD, values } } });
  const printed = await pi.install();
  expect(printed).toMatch(/value door of lcd may not find \/home\/pi\/door, because .* cannot see \/home/);
  expect(printed).not.toMatch(/heat|Copy .*token/);
});

test.each([
  ['no root', (pi) => (pi.machine.isSuperuser = false), /Only root.*sudo.*--dry-run/],
  ['no systemd', (pi) => rmSync(pi.at('/run'), { recursive: true }), /not run by systemd.*lcdhub serve/],
  ['a bad config', (pi) => pi.put(OWN_CONFIG, 'dispalys: {}'), /lcdhub.yaml:1: dispalys.*\nNothing was/],
  ['a bad installed config', (pi) => pi.put(CONFIG, 'dispalys: {}'), /etc\/lcdhub\/lcdhub.yaml:1/],
  ["a token in the shell's variables", (pi) => pi.put(OWN_CONFIG, 'server: { host: 0.0.0.0 }'), /this shell/],
  ['a daemon in another terminal', (pi) => (pi.answers = true), /Another lcdhub is running.*Ctrl-C/],
  ['a Node for root alone', (pi) => chmodSync(pi.at('/usr/bin'), 0o700), /permissions of \/usr\/bin/],
  [
    'a link from the config to a home',
    (pi) => [mkdirSync(pi.at('/etc/lcdhub')), symlinkSync(pi.at(OWN_CONFIG), pi.at(CONFIG))],
    /is a link, and the service cannot see \/home/,
  ],
  [
    'a masked unit',
    (pi) => [pi.put('/etc/systemd/system/.keep', ''), symlinkSync('/dev/null', pi.at(UNIT))],
    /systemctl unmask/,
  ],
])('%s is refused with the cure, and nothing changes', async (_name, arrange, words) => {
  const pi = scratchPi();
  arrange(pi);
  await expectRefusal(pi, words);
});

test('with no config it points to init, rather than install the demo', async () => {
  await expectRefusal(scratchPi(), /no lcdhub.yaml.*lcdhub init/, { config: undefined });
});

test('the unit names a Node in any folder that it can see, and one in a home is refused', async () => {
  const pi = scratchPi({ node: '/opt/node 22%/bin/node' });
  await pi.install();
  expect(pi.read(UNIT)).toContain(`\nExecStart="/opt/node 22%%/bin/node" ${SCRIPT} serve\n`);
  await expectRefusal(scratchPi({ node: '/home/pi/.nvm/bin/node' }), /\.nvm.*cannot see \/home.*apt install/);
  await expectRefusal(scratchPi({ script: '/root/lcdhub/main.js' }), /main.js.*cannot see \/root/);
  await expectRefusal(scratchPi({ node: '/opt/"node"/node' }), /without quotes/);
});

test('missing groups are named, and get the udev rules that make them of use', async () => {
  const pi = scratchPi();
  pi.put('/etc/group', 'dialout:x:64020:\n');
  expect(await pi.install()).toContain('(new: i2c, gpio)');
  expect(pi.read(RULES)).toContain('GROUP="i2c"');
  expect(pi.ran).toContain('udevadm trigger --subsystem-match=i2c-dev --subsystem-match=gpio');
});

test('a bus that is for root alone gets the rules, unless its owner has written some', async () => {
  const pi = scratchPi();
  pi.put('/dev/i2c-1', '', 0o600);
  expect(await pi.install()).toContain(`- Write ${RULES}`);
  pi.put(RULES, '# mine');
  await pi.install();
  expect(pi.read(RULES)).toBe('# mine');
});

test('it joins the input group for an evdev keypad, unless a rule gives it that one device', async () => {
  const pi = scratchPi();
  const keypad = { driver: 'evdev', device: '/dev/input/event0' };
  pi.put(OWN_CONFIG, { displays: { lcd: { ...LCD, keypad } } });
  expect(await pi.install({ dryRun: true })).toMatch(/m lcdhub input[^]*may read every keyboard/);
  pi.put(RULES, 'SUBSYSTEM=="input", ATTRS{idVendor}=="1234", GROUP="lcdhub"');
  expect(await pi.install({ dryRun: true })).not.toContain('input');
});

test('a service that ends at once is not called running', async () => {
  const pi = Object.assign(scratchPi(), { crashes: true });
  await expect(pi.install()).rejects.toThrow('journalctl -u lcdhub');
  expect(pi.printed.join()).not.toContain('is running');
});

test('a unit that was changed by hand is kept, by an install and by an uninstall', async () => {
  const pi = scratchPi();
  pi.put(UNIT, 'first');
  await pi.install();
  pi.put(UNIT, 'second');
  await pi.uninstall();
  expect([pi.read(`${UNIT}.old`), pi.read(`${UNIT}.2.old`)]).toEqual(['first', 'second']);
  expect(existsSync(pi.at(UNIT))).toBe(false);
});

test('uninstalling stops and removes the unit, keeps the config and state, and can be repeated', async () => {
  const pi = scratchPi();
  await pi.install();
  pi.put('/var/lib/lcdhub/state.json', '{}');
  pi.ran.length = 0;
  await pi.uninstall({ dryRun: true });
  await pi.uninstall();
  expect(await pi.uninstall()).toContain('nothing to undo');
  expect(pi.ran).toEqual([
    'systemctl stop lcdhub.service',
    'systemctl disable lcdhub.service',
    'systemctl daemon-reload',
  ]);
  const paths = [UNIT, `${UNIT}.old`, CONFIG, '/var/lib/lcdhub/state.json'];
  expect(paths.map((path) => existsSync(pi.at(path)))).toEqual([false, false, true, true]);
});
