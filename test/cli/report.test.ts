import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { loadConfig } from '../../config/load.js';
import { examine } from '../../server/cli/setup/doctor/examine.js';
import { reportLines, reportOf } from '../../server/cli/setup/doctor/report.js';
import { Daemon } from '../../server/daemon.js';
import { Bench, onBus, scratchDir, testDaemon } from '../support/daemon.js';
import { deadUrl } from './rig.js';

function save(content) {
  const file = join(scratchDir(), 'SECRET.yaml');
  writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content));
  return file;
}

/** A daemon on emulated buses, whose clock runs while `doctor` asks it. Without a file it is the demo. */
async function beside(file, wiredAs) {
  const stateDir = scratchDir();
  vi.stubEnv('LCDHUB_STATE_DIR', stateDir);
  onTestFinished(() => void vi.unstubAllEnvs());
  const load = (name) => loadConfig({ file: name, env: { LCDHUB_STATE_DIR: stateDir }, flags: { port: 0 } });
  const bench = new Bench();
  const { clock, transports } = bench;
  await bench.fit(load(save(wiredAs)).displays);
  const daemon = await Daemon.start(load(file), { log: pino({ level: 'silent' }), clock, transports });
  onTestFinished(() => clock.run(daemon.stop()));
  await clock.fastForward(3000);
  const ask = (options) => clock.run(examine({ url: daemon.url, ...options }), Infinity, 20);
  const faults = async (options) =>
    (await ask(options)).findings
      .filter(({ level }) => level !== 'ok')
      .map(({ level, subject, message, cure }) => `${level} ${subject}: ${message} ${cure}`);
  return { bench, ask, faults };
}

const lcd = (more = {}) => ({ displays: { lcd: onBus('pcf8574', '16x2', more) } });
const textOf = (examination) => reportLines(reportOf(examination)).join('\n');
const MOVED = /^problem lcd: .*Nothing answers at 0x27.*Something answers at 0x3F.*displays.lcd.address/;

describe('doctor beside a daemon', () => {
  it('finds a board that has moved to 0x3F, with or without the config', async () => {
    const config = save(lcd());
    const { faults } = await beside(config, lcd({ address: 0x3f }));
    expect(await faults({ config })).toEqual([expect.stringMatching(MOVED)]);
    expect(await faults({})).toEqual([expect.stringMatching(MOVED)]);
  });

  it('says that the demo gets the text, and still checks the board', async () => {
    const { faults } = await beside(undefined, lcd({ address: 0x3f }));
    expect(await faults({ config: save(lcd()) })).toEqual([
      expect.stringMatching(/^problem daemon: It runs the demo.*serve --config/),
      expect.stringMatching(MOVED),
    ]);
  });

  it('says that the daemon has read another file, or an older one', async () => {
    const config = save(lcd());
    const { faults } = await beside(config, lcd());
    expect(await faults({ config })).toEqual([]);
    expect(await faults({ config: save(lcd({ size: '20x4' })) })).toEqual([
      expect.stringContaining(`It has read ${config}, not`),
      expect.stringMatching(/^problem lcd: .*another driver, bus or size/),
    ]);
    utimesSync(config, 1, 1);
    expect(await faults({ config })).toEqual([expect.stringMatching(/has changed.*Reload/)]);
  });

  it('says that SDA is held low, and reports it after it has ended', async () => {
    const config = save(lcd());
    const { bench, ask, faults } = await beside(config, lcd());
    bench.bus().wires.sdaLow = true;
    await bench.clock.fastForward(4000);
    expect(await faults({ config })).toEqual([expect.stringContaining('SDA is held low')]);
    bench.bus().wires.sdaLow = false;
    await bench.clock.fastForward(4000);
    const text = textOf(await ask({ config, report: true }));
    expect(text).toMatch(
      /lcd: 16x2 pcf8574 on i2c-1 at 0x27.*online[^]*# Recent faults\n\d+ s ago, lcd: bus-stuck: SDA/,
    );
    expect(text).not.toContain('SECRET');
  });
});

it('the daemon keeps only its last 50 faults', async () => {
  const t = await testDaemon(lcd());
  for (let n = 0; n < 60; n++)
    t.hub.events.publish({
      type: 'status',
      display: 'lcd',
      status: 'offline',
      error: { code: `${n}`, message: '', cure: '' },
    });
  const { faults } = await t.call('GET', '/v1/diagnostics');
  expect([faults.length, faults[0].error.code]).toEqual([50, '10']);
});

describe('the report', () => {
  const CONFIG = `# SECRET in a comment
server: { allowedHosts: [SECRET.example.com] }
auth:
  tokens: [{ name: SECRET, token: SECRET-0123456789, scopes: [read] }]
mqtt: { url: "wss://broker/SECRET?key=SECRET", username: SECRET, password: 86420975 }
displays:
  lcd:
    driver: pcf8574 # SECRET
    bus: virtual
    size: 16x2
    address: 0x3f
    keypad: { driver: matrix, pollMs: 25 }
    idle: SECRET
    values:
      SECRET: { url: "http://SECRET:SECRET@127.0.0.1/SECRET?SECRET", headers: { X-SECRET: "86420975" } }
    onKey:
      A: { topic: SECRET/topic, template: SECRET }
`;

  async function reportOn(content) {
    vi.stubEnv('LCDHUB_STATE_DIR', join(scratchDir(), 'SECRET'));
    vi.stubEnv('LCDHUB_TOKEN', 'SECRET-from-the-environment');
    onTestFinished(() => void vi.unstubAllEnvs());
    const examination = await examine({
      config: save(content),
      url: `${await deadUrl()}/SECRET`,
      report: true,
    });
    const text = textOf(examination);
    expect(text + JSON.stringify(reportOf(examination))).not.toMatch(/secret(?!s and texts)|86420975/i);
    return text;
  }

  it('has the versions and the wiring, and no secret', async () => {
    const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
    const text = await reportOn(CONFIG);
    expect(text).toContain(`lcdhub: ${version}\nnode: ${process.version}`);
    expect(text).toMatch(
      /driver: pcf8574\n +bus: virtual\n +size: 16x2\n +address: 0x3f\n +keypad:\n.*matrix\n +pollMs: 25/,
    );
    expect(text).toContain('config: It is valid.');
  });

  it.each([
    ['an unknown name', `${CONFIG}SECRET: SECRET\npasword: 86420975\n`],
    [
      'secrets in the wrong places',
      `${CONFIG}    rom: SECRET\n    timing: SECRET\n    maxFps: SECRET\n  SECRET: SECRET\n`,
    ],
    ['a URL for a bus', CONFIG.replace('virtual', 'rfc2217://SECRET@host')],
    ['a section that slipped into another', CONFIG.replace('mqtt:', '  mqtt:')],
    ['bad syntax', `${CONFIG}  "SECRET: [\n`],
    ['nothing but a token', 'SECRET'],
  ])('has no secret from a file with %s', async (_, content) => {
    expect(await reportOn(content)).toMatch(/problem config: See what `lcdhub check` says about/);
  });
});
