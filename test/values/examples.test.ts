import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { loadConfig } from '../../config/load.js';
import { Daemon } from '../../server/daemon.js';
import { pino } from 'pino';
import { TestClock } from '../support/clock.js';
import { scratchDir } from '../support/daemon.js';
import { glassText } from '../support/glass.js';
import { example, liveDaemon, webServer } from './rig.js';

test('the system monitor shows this machine, and then its load', async () => {
  const document = example('system-monitor.yaml');
  // The machine that runs the tests may really be hot.
  document.displays.pi.screens.hot.when += '0';
  const { rows, clock } = await liveDaemon(document);
  await clock.advance(500);
  expect(rows()).toEqual([
    hostname().slice(0, 20),
    expect.stringMatching(/^(\d+\.){3}\d+$|^--$/),
    expect.stringMatching(/^Up \d+[dhms]/),
    expect.stringMatching(/^(\d+\.\d|--)°C$/),
  ]);
  await clock.advance(5000);
  expect(rows().join('\n')).toMatch(/^CPU +\d+%.*\nRAM +\d+%\nSD +\d+%\nLoad \d+\.\d\d$/);
});

test('the weather panel follows the forecast, and tells of rain only while it rains', async () => {
  const current = { temperature_2m: -3, wind_speed_10m: 11.6, precipitation: 0 };
  const server = await webServer(() => ({ current }));
  const { rows, clock, settled, shows, value } = await liveDaemon(example('weather.yaml', server));
  await settled(shows('Wind 12'));
  await clock.advance(6000);
  expect(rows()).toEqual([expect.stringMatching(/^-3\.0°C +\d\d:\d\d$/), 'Wind 12 km/h']);

  current.precipitation = 0.4;
  await clock.until(() => server.calls.length === 2 || clock.now() > 600_500, 700_000);
  await settled(async () => (await value('weather')).value.current.precipitation > 0);
  await clock.until(() => rows()[1] === '0.4 mm of rain', 6000);
  expect(rows()[0]).toBe('Take an umbrella');
});

test('the alert sign shows an alert until it is resolved', async () => {
  const { rows, write } = await liveDaemon(example('alert-sign.yaml'));
  const url = '~/webhook?token=replace-this-with-your-own';
  const alert = {
    labels: { alertname: 'DiskFull', instance: 'nas:9100' },
    annotations: { summary: '97% used' },
  };
  await write('POST', url, { alerts: [{ ...alert, status: 'firing' }] });
  expect(rows()).toEqual(['DiskFull', '97% used', 'nas:9100', '']);
  await write('POST', url, { alerts: [{ ...alert, status: 'resolved' }] });
  expect(rows()[1].trim()).toBe('All clear');
});

test('the door keypad rings, and sends the code to be checked', async () => {
  const server = await webServer(({ url }) => (url === '/bell' ? 'Ringing' : { text: 'Welcome' }));
  const { rows, press, settled, shows, clock } = await liveDaemon(example('door-keypad.yaml', server));
  await clock.advance(500);
  expect(rows()).toEqual(['Type the code', 'or A to ring']);
  await press('A');
  await settled(shows('Ringing'));
  await press('4711#');
  await settled(shows('Welcome'));
  expect(rows()).toEqual(['Welcome', '']);
  expect(server.calls.map(({ url, body }) => [url, JSON.parse(body)])).toEqual([
    ['/bell', { display: 'door', key: 'A' }],
    ['/unlock', { display: 'door', key: '4', value: '4711' }],
  ]);
});

test('without a config, the status shows until the first write', async () => {
  const config = loadConfig({ env: { LCDHUB_STATE_DIR: scratchDir() }, flags: { port: 0 } });
  const clock = new TestClock();
  const daemon = await Daemon.start(config, { log: pino({ level: 'silent' }), clock });
  const rows = () => glassText(daemon.hub.displays.get('demo').connection.emulator, config.displays[0]);
  await clock.until(() => rows()[3].startsWith('Up '), 5000);
  expect(rows()[2]).toMatch(/^CPU \d+%/);
  await daemon.app.inject({ method: 'PUT', url: '/v1/displays/demo/text', payload: 'Hello' });
  await clock.advance(500);
  expect(rows().join('').trim()).toBe('Hello');
  await clock.run(daemon.stop());
});
