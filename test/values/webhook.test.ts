import { describe, expect, test } from 'vitest';
import { openSocket } from '../support/socket.js';
import { panel } from './rig.js';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const alert = (alertname, status = 'firing', labels = {}) => ({
  status,
  labels: { alertname, ...labels },
  annotations: { summary: 'Look' },
});

describe('a message', () => {
  test.each([
    ['ntfy', 'Done', { ...FORM, title: 'Backup' }],
    ['ntfy', 'Done', { 'x-title': '=?UTF-8?B?QmFja3Vw?=' }],
    ['ntfy', { topic: 'a', title: 'Backup', message: 'Done', tags: ['tada'] }],
    ['gotify', { title: 'Backup', message: 'Done', priority: 5, extras: {} }],
    ['gotify', 'title=Backup&message=Done', FORM],
    ['apprise', { version: '1.0', title: 'Backup', message: 'Done', type: 'info', attachments: [] }],
    ['slack', { text: '*Backup*\n<http://example.com|Done>', username: 'bot' }],
    ['slack', { attachments: [{ title: 'Backup', text: 'Done' }] }],
    ['slack', `payload=${encodeURIComponent('{"text":"Backup\\nDone"}')}`, FORM],
    ['discord', { content: '**Backup**\nDone' }],
    ['discord', { embeds: [{ title: 'Backup', description: 'Done' }] }],
    ['uptime-kuma', { heartbeat: null, monitor: null, msg: 'Backup\nDone' }],
  ])('from %s is a notification: %j', async (sender, body, headers = {}) => {
    const { write, rows, clock } = await panel({ idle: 'Idle' });
    expect(await write('POST', '~/webhook', body, headers)).toMatchObject({ ok: true, sender });
    expect(rows()).toEqual(['Backup', 'Done']);
    await clock.advance(6000);
    expect(rows()[0]).toBe('Idle');
  });

  test.each([{ temp: 21 }, [1], ''])(
    'of an unknown shape is refused, with a pointer to values: %j',
    async (body) => {
      const { request } = await panel();
      expect(await request('POST', '~/webhook', body)).toMatchObject({
        status: 400,
        body: { detail: expect.stringContaining('values/') },
      });
    },
  );
});

describe('an alert', () => {
  const kuma = (status) => ({
    heartbeat: { status, msg: 'Look' },
    monitor: { id: 3, name: 'NAS' },
    msg: '[NAS] Down',
  });

  test.each([
    ['alertmanager', { alerts: [alert('NAS is down')] }, { alerts: [alert('NAS is down', 'resolved')] }],
    [
      'grafana',
      { orgId: 1, title: 'x', message: 'y', alerts: [alert('NAS is down')] },
      { orgId: 1, alerts: [alert('NAS is down', 'resolved')] },
    ],
    ['uptime-kuma', kuma(0), kuma(1)],
  ])('from %s stays, even through a restart, until it is resolved', async (sender, firing, resolved) => {
    const before = await panel();
    expect(await before.write('POST', '~/webhook', firing)).toMatchObject({ sender, visible: true });
    await before.stop();
    const { write, rows, clock } = await panel({ idle: 'Idle' }, {}, { stateDir: before.stateDir });
    await clock.advance(60_000);
    expect(rows()).toEqual(['NAS is down', 'Look']);
    await write('POST', '~/webhook', resolved);
    expect(rows()[0]).toBe('Idle');
  });

  test('goes in time if its end never comes, or when it is dismissed', async () => {
    const { write, call, rows, clock } = await panel({ idle: 'Idle' });
    await write('POST', '~/webhook?ttlMs=10000', { alerts: [alert('A')] });
    await clock.advance(10_300);
    expect(rows()[0]).toBe('Idle');
    await write('POST', '~/webhook', { alerts: [alert('A')] });
    await write('DELETE', `~/screens/${(await call('GET', '~')).screen}`);
    expect(rows()[0]).toBe('Idle');
  });

  test('among hundreds is counted, and the critical ones are shown', async () => {
    const { write, rows, clock } = await panel();
    const many = Array.from({ length: 600 }, (_, index) =>
      alert(`A${index}`, 'firing', {
        job: 'x'.repeat(200),
        severity: index === 400 ? 'critical' : 'warning',
      }),
    );
    expect((await write('POST', '~/webhook', { alerts: many })).warnings).toEqual([
      expect.stringMatching(/^100 alerts were left out/),
    ]);
    const seen = new Set();
    for (let turn = 0; turn < 8; turn++) {
      seen.add(rows()[0]);
      await clock.advance(5000);
    }
    expect([...seen]).toEqual(['A400', 'A0', 'A1', 'A2', 'A3', '495 more alerts']);
  });

  test('is shown long enough to be read to its end', async () => {
    const { write, rows, clock } = await panel();
    const long = { ...alert('Long'), annotations: { summary: `${'Many words go by here. '.repeat(6)}END` } };
    await write('POST', '~/webhook', { alerts: [long, alert('Other')] });
    await clock.until(() => rows()[1].includes('END') || rows()[0] === 'Other', 120_000);
    expect(rows()).toEqual(['Long', expect.stringContaining('END')]);
  });
});

describe('a token in the URL', () => {
  const token = 'a-token-of-the-sender';
  const start = () => panel({}, { auth: { tokens: [{ name: 'sender', token, scopes: ['read', 'write'] }] } });
  const ways = [
    [`?token=${token}`, {}],
    ['', { authorization: `Basic ${btoa(`any:${token}`)}` }],
    ['', { authorization: `Basic ${btoa(`${token}:`)}` }],
  ];

  test.each(ways)(
    'opens the webhook, values and the image, and nothing else: %s %j',
    async (query, headers) => {
      const { request, logs } = await start();
      const status = async (method, path, body) =>
        (await request(method, path + query, body, headers)).status;
      expect([
        await status('POST', '~/webhook', 'Hi'),
        await status('PUT', '~/values/a', '1'),
        await status('GET', '~/image.svg'),
      ]).toEqual([200, 202, 200]);
      expect([await status('PUT', '~/text', 'Hi'), await status('GET', '~')]).toEqual([401, 401]);
      expect(JSON.stringify(logs)).not.toContain(token);
    },
  );

  test('is never asked for with a Basic challenge', async () => {
    const { request } = await start();
    expect(await request('POST', '~/webhook?token=wrong', 'Hi')).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': 'Bearer' },
    });
  });
});

test('a notification replaces the one with its id, which on the WebSocket is inputId', async () => {
  const { write, call, rows, daemon, clock } = await panel();
  const waiting = async () => (await call('GET', '~/screens')).screens.length - 1;
  await write('POST', '~/notifications', { id: 'volume', text: 'Volume 1' });
  await write('POST', '~/notifications?id=volume', 'Volume 2');
  expect([rows()[0], await waiting()]).toEqual(['Volume 2', 1]);
  const { ask } = await openSocket(daemon.url);
  await ask({ op: 'notify', display: 'lcd', inputId: 'volume', text: 'Volume 3' });
  await clock.advance(300);
  expect([rows()[0], await waiting()]).toEqual(['Volume 3', 1]);
});
