import { expect, test } from 'vitest';
import { pages } from '../docs/pages.js';
import { standInPi } from '../docs/pi.js';
import { eventually } from '../cli/rig.js';
import { GLYPH } from '../support/glass.js';

/** They need a real Pi, or install the package, which install.test.ts does. */
const LEFT_OUT = [
  'sudo apt update',
  'sudo apt install nodejs npm build-essential python3',
  'sudo raspi-config nonint do_i2c 0',
  'npm ci --ignore-scripts && npm pack',
  'sudo npm install --global --allow-scripts=i2c-bus,koffi ./lcdhub-*.tgz',
];
/** They need a Pi's own system, so the stand-in does the same in a folder. All else runs as it is written. */
const REDIRECTED = {
  'sudo lcdhub install-service': (pi) => pi.installService(),
  'sudo reboot': (pi) => pi.reboot(),
  'sudo systemctl reload lcdhub': (pi) => pi.reloadService(),
  'sudo nano /etc/lcdhub/lcdhub.yaml': (pi, steps) => pi.editConfig((text) => withLines(text, steps.shift())),
};

/** What a page tells its reader to type: each line of a shell example, and each piece of config whole. */
function stepsOf(page) {
  const { blocks } = pages.find(({ path }) => path === page);
  return blocks.flatMap(({ language, code }) => (language === 'sh' ? code.split('\n') : code));
}

function withLines(config, example) {
  const [, lines] = example.split('# Add these lines below the one that starts with "size:".');
  return config.replace(/^ +size:.*/m, (line) => line + lines);
}

async function follow(line, pi, laterSteps = []) {
  if (line in REDIRECTED) return REDIRECTED[line](pi, laterSteps);
  expect(line, 'it would change this machine').not.toMatch(/sudo|npm/);
  expect(await pi.run(line)).toMatchObject({ code: 0, stderr: '' });
}

test('the tutorial can be followed word for word', async () => {
  const steps = stepsOf('docs/tutorial.md');
  expect(steps.splice(0, LEFT_OUT.length)).toEqual(LEFT_OUT);
  const pi = await standInPi({ Down: 17, Select: 27, Back: 22 });
  const shows = (...rows) => eventually(pi.rows).toEqual(rows);
  const showsAddress = () => eventually(() => pi.showsAddress()).toBe(true);

  /** Takes the page's next line, which must be the one that this test expects there. */
  function next(start) {
    expect(steps[0]).toContain(start);
    return steps.shift();
  }
  const type = (start) => follow(next(start), pi, steps);

  await type('lcdhub init');
  const daemon = pi.start(next('lcdhub serve'));
  await showsAddress();
  daemon.signal('SIGINT');
  expect(await daemon.exited).toMatchObject({ code: 0, stderr: '' });
  await shows('', '');

  await type('install-service');
  await showsAddress();
  await type('reboot');
  await showsAddress();
  await type('lcdhub write');
  await shows('Hello, world', '');
  await pi.reboot();
  await shows('Hello, world', '');
  await type('lcdhub clear');
  await showsAddress();

  await type('nano');
  await type('reload');
  await type('lcdhub set');
  await shows(`${GLYPH} Alert`, 'Backup failed');
  await type('lcdhub set');
  await showsAddress();
  await type('curl');
  await shows(`${GLYPH} Alert`, 'Disk is full');

  await pi.reboot();
  await type('nano');
  await type('reload');
  await pi.keypadOnline();
  await shows(`${GLYPH} Alert`, 'Disk is full');
  pi.press('Back');
  await showsAddress();
  pi.press('Select');
  await shows('>1 Light on', ' 2 Light off');
  pi.press('Down');
  await shows(' 1 Light on', '>2 Light off');
  pi.press('Select');
  await eventually(pi.isLit).toBe(false);
  await showsAddress();
  pi.press('Select');
  await shows('>1 Light on', ' 2 Light off');
  pi.press('Select');
  await showsAddress();
  await eventually(pi.isLit).toBe(true);

  const asking = pi.run(next('lcdhub ask'));
  await shows('Drink?', '>1 Tea');
  pi.press('Down');
  await shows('Drink?', '>2 Coffee');
  pi.press('Select');
  expect(await asking).toEqual({ code: 0, stdout: 'Coffee\n', stderr: '' });
  await showsAddress();
  expect([steps, pi.violations()]).toEqual([[], []]);
}, 600_000);

test("the README's way leads from a bare Pi to a display that survives a reboot", async () => {
  const all = stepsOf('README.md');
  const steps = all.slice(all.indexOf(LEFT_OUT[1])).map((line) => line.replace(/ +#.*/, ''));
  expect(steps.splice(0, LEFT_OUT.length - 1)).toEqual(LEFT_OUT.slice(1));
  const pi = await standInPi({ Select: 27 });
  for (const line of steps) await follow(line, pi);
  await pi.reboot();
  await eventually(pi.rows).toEqual(['Hello, world', '']);
}, 600_000);
