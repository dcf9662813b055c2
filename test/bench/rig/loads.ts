import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  accented,
  cell,
  chinese,
  clocks,
  cyrillic,
  emoji,
  glyph,
  marquee,
  marquees,
  repeat,
  scrollers,
  sparklines,
} from '../../support/worst.js';
import { expectStatus, lcdprocBurst, pipeline, socketBurst } from './bursts.js';

const LCD = '/v1/displays/lcd';

async function each(length: number, step) {
  for (let index = 0; index < length; index++) await step(index);
}

const put = (daemon, name: string, widgets) =>
  daemon.send('PUT', `${LCD}/screens/${name}`, { widgets, durationMs: 1 });
const screens = (daemon, widgetsOf) => each(64, (index) => put(daemon, `s${index}`, widgetsOf(index)));
const glyphs = (daemon, length: number) =>
  each(length, (index) => daemon.send('PUT', `${LCD}/glyphs/g${index % 256}`, glyph(index % 256)));
const writes = (length: number) => repeat(length, (index) => ({ row: index % 4, text: String(index % 10) }));
const mixed = (index: number) =>
  [() => marquees(chinese, index), () => marquees(cyrillic, index), () => clocks(64, index), sparklines][
    index % 4
  ]();

async function queues(daemon) {
  const lines = (index: number) => marquees(chinese, index).map(({ text }) => text);
  await each(32, (index) =>
    daemon.send('POST', `${LCD}/notifications`, {
      lines: lines(index),
      overflow: 'scroll',
      priority: 0,
      ttlMs: 1e6,
    }),
  );
  const items = (index: number) => repeat(99, (item) => chinese(200, index * 99 + item));
  await each(16, (index) =>
    daemon.send('POST', '/v1/displays/pad/prompts', { type: 'menu', items: items(index), timeoutMs: 1e6 }),
  );
}

/** A change to a glyph is saved within a second, and with it everything else. */
async function save(daemon) {
  const writtenMs = () => statSync(daemon.stateFile, { throwIfNoEntry: false })?.mtimeMs;
  await sleep(1500);
  const before = writtenMs();
  await daemon.send('PUT', `${LCD}/glyphs/g0`, { rows: repeat(8, () => 31) });
  for (let tries = 0; writtenMs() === before; tries++) {
    if (tries > 200) throw new Error('The state was not saved.');
    await sleep(50);
  }
}

async function listAndSave(daemon) {
  await each(3, () => expectStatus(200, `${daemon.url}${LCD}/screens`, 'GET'));
  await socketBurst(daemon, true, [{ op: 'listScreens' }]);
  await save(daemon);
}

async function refusals({ url }) {
  const keys = Object.fromEntries(repeat(6000, (index) => [`k${index.toString(36)}`, 0]));
  const bodies = [
    ['PUT', 'lcd/screens/s', { widgets: repeat(32_000, () => 0) }],
    ['PUT', 'lcd/screens/s', { widgets: [{ type: 'sparkline', values: repeat(21_000, () => '') }] }],
    ['PUT', 'lcd/screens/s', keys],
    ['PUT', 'lcd/glyphs/g', { rows: repeat(21_000, () => ({})) }],
    ['POST', 'pad/prompts', { type: 'menu', items: repeat(32_000, () => 0) }],
  ];
  for (const [method, path, body] of bodies)
    await each(5, () => expectStatus(400, `${url}/v1/displays/${path}`, method, body));
}

/** Every screen uses the one value that changes, and every fourth would run for ever. */
async function templates(daemon) {
  await each(63, (index) => daemon.send('PUT', `${LCD}/values/v${index}`, { text: chinese(1300, index) }));
  const runaway = '{% for a in (1..999) %}{% for b in (1..999) %}{{ tick }}{% endfor %}{% endfor %}';
  const usual = (index: number) => `{{ tick }} {{ v${index % 63}.text | truncate: 20 }}`.repeat(90);
  await screens(daemon, (index) => [{ type: 'text', template: index % 4 ? usual(index) : runaway }]);
  await each(20, (tick) => daemon.send('PUT', `${LCD}/values/tick`, { tick }));
}

async function alerts(daemon) {
  const alert = (index: number) => ({
    labels: { alertname: cyrillic(80, index), index },
    annotations: { summary: chinese(400, index) },
  });
  await each(5, () => daemon.send('POST', `${LCD}/webhook`, { alerts: repeat(600, alert) }));
}

export const EVERYTHING = 'All limits at once; listed and saved';

/** What each row of the `limits` scenario does to a fresh daemon. Screens take turns of 1 ms. */
export const LOADS = {
  '64 screens of Chinese marquees': (daemon) => screens(daemon, (index) => marquees(chinese, index)),
  '64 screens of Cyrillic, emoji or accents': (daemon) =>
    screens(daemon, (index) => marquees([cyrillic, emoji, accented][index % 3], index)),
  '64 screens of 64 clocks': (daemon) => screens(daemon, (index) => clocks(64, index)),
  '64 screens of sparklines; listed and saved': (daemon) =>
    screens(daemon, sparklines).then(() => listAndSave(daemon)),
  '64 marquees at different speeds': (daemon) =>
    put(
      daemon,
      's',
      repeat(64, (index) => marquee(0, cyrillic(128, index), { ...cell(index), stepMs: 50 + index })),
    ),
  'Big clocks beside marquees': (daemon) =>
    put(daemon, 's', [
      ...marquees(cyrillic),
      ...repeat(2, (index) => ({
        type: 'clock',
        big: true,
        format: 'ss',
        row: 2 * index,
        height: 2,
        width: 7,
      })),
    ]),
  '256 glyphs in marquees; 64 changed': (daemon) =>
    put(
      daemon,
      's',
      marquees((length, from) => chinese(256, from % 4).repeat(length / 256)),
    ).then(() => glyphs(daemon, 256 + 64)),
  '32 notifications; 16 menus of 99 items': queues,
  '64 values in 64 screens of templates': templates,
  '600 alerts in one webhook': alerts,
  'Refused bodies of 64 kB': refusals,
  async '100 writes over marquees: WebSocket, pipelined, 100 connections'(daemon) {
    await put(daemon, 'main', marquees(cyrillic));
    await socketBurst(
      daemon,
      true,
      writes(100).map((write) => ({ op: 'write', ...write })),
    );
    await pipeline(
      daemon,
      202,
      writes(100).map((write) => ['POST', `${LCD}/write`, write]),
    );
    await Promise.all(
      writes(100).map((write) => expectStatus(202, `${daemon.url}${LCD}/write`, 'POST', write)),
    );
  },
  async '1,000 images, 5,000 unknown routes, 5,000 bad messages'(daemon) {
    await put(daemon, 's', marquees(cyrillic));
    await pipeline(
      daemon,
      200,
      repeat(1000, () => ['GET', `${LCD}/image.svg`]),
    );
    await pipeline(
      daemon,
      404,
      repeat(5000, () => ['GET', '/x']),
    );
    await socketBurst(
      daemon,
      false,
      repeat(5000, () => ({})),
    );
  },
  '64 screens over MQTT': (daemon) =>
    daemon.broker.burst(
      repeat(64, (index) => [`lcd/screens/s${index}`, { widgets: marquees(chinese, index) }]),
    ),
  '80 LCDproc scrollers': (daemon) => lcdprocBurst(daemon, scrollers('s', 80)),
  '4,096 LCDproc scrollers on 130 screens': (daemon) =>
    Promise.all(
      [1, 1, 64, 64].map((length) =>
        lcdprocBurst(
          daemon,
          repeat(length, (index) => [
            ...scrollers(`s${index}`, 1024 / length, chinese),
            `screen_set s${index} -duration 1`,
          ]).flat(),
        ),
      ),
    ),
  async [EVERYTHING](daemon) {
    await glyphs(daemon, 256);
    await screens(daemon, mixed);
    await queues(daemon);
    await lcdprocBurst(daemon, scrollers('s', 1024).concat('screen_set s -duration 1'));
    await listAndSave(daemon);
  },
};
