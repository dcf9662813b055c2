import { withDaemon } from './serve.js';

const config = {
  displays: {
    hall: { driver: 'bv4618', bus: 'virtual', size: '20x4' },
    badge: { driver: 'st7032', bus: 'virtual', size: '8x2' },
    plate: { driver: 'adafruit-plate', bus: 'virtual', size: '16x2' },
  },
};
const YEAR_MS = 365 * 86_400_000;
const text = (words, more) => ({ type: 'text', text: words, ...more });
const screen = (id, name, priority, widgets, more) => [
  'PUT',
  `${id}/screens/${name}`,
  { priority, widgets, ...more },
];

/** Every kind of thing that is saved. Nothing moves within seconds, and no two screens take turns. */
const WRITES = [
  ['PUT', 'hall/glyphs/kite', { rows: [4, 14, 31, 14, 4, 4, 2, 1], char: '◊' }],
  ['PUT', 'hall/glyphs/steps', { rows: [1, 1, 3, 3, 7, 7, 15, 31] }],
  ['PUT', 'hall/text', { lines: ['Kite ◊ 21.5°C', 'Grün'], align: 'center' }],
  ['PUT', 'hall/lines/2', { text: 'right', align: 'right' }],
  ['POST', 'hall/write', { row: 3, col: 5, text: 'cells' }],
  ['PATCH', 'hall/settings', { cursor: 'blink', cursorAt: { row: 1, col: 2 }, backlightTimeoutMs: 600_000 }],
  screen('hall', 'charts', 61, [
    { type: 'bar', width: 10, value: 0.5 },
    { type: 'bar', col: 19, width: 1, height: 4, value: 0.75, direction: 'up' },
    { type: 'sparkline', row: 2, width: 4, height: 1, values: [0, 5, 10, 5], min: 0, max: 10 },
    { type: 'icon', row: 3, name: 'steps' },
  ]),
  screen('hall', 'big', 62, [{ type: 'big', text: '42', align: 'right' }], { durationMs: 7000 }),
  screen('hall', 'clock', 63, [{ type: 'clock', format: '[Clock]', timeZone: 'Asia/Tokyo', locale: 'de' }]),
  screen('hall', 'marquee', 64, [
    text('A row that is too long to fit', { overflow: 'scroll', stepMs: 10_000, bounce: true }),
  ]),
  screen('hall', 'dated', 65, [text('For a year {{ x }}')], { ttlMs: YEAR_MS, backlight: true }),
  screen(
    'hall',
    'box',
    66,
    [text('Words wrap in a box', { row: 1, col: 4, width: 10, height: 2, overflow: 'wrap' })],
    { ttlMs: 3_600_000, ttlWhileVisible: true },
  ),
  ['PUT', 'badge/text', { text: 'Dim and dark' }],
  ['PATCH', 'badge/settings', { contrast: 21, power: false }],
  ['PUT', 'plate/text', { text: 'Magenta' }],
  ['PATCH', 'plate/settings', { color: '#ff00ff', cursor: 'underline', backlight: false }],
];

/** Everything that a display holds. It deletes each screen in turn, and calls `look` while that one shows. */
export async function takeApart(call, id, look = () => ({})) {
  const path = `/v1/displays/${id}`;
  const { settings } = await call('GET', path);
  const { glyphs } = await call('GET', `${path}/glyphs`);
  const { screens } = await call('GET', `${path}/screens`);
  const views = [];
  while (views.length < screens.length) {
    const { screen, lines } = await call('GET', path);
    views.push({ screen, lines, ...look() });
    await call('DELETE', `${path}/screens/${screen}?wait=true`);
  }
  return { settings, glyphs, screens, views };
}

async function fill(call) {
  for (const [method, path, body] of WRITES) await call(method, `/v1/displays/${path}`, body);
}

/** A state file from the built daemon at `root`, with its config and what its displays held. */
export async function writeState(root) {
  const { state } = await withDaemon(root, config, fill);
  // Taking the displays apart empties the file, so a second run does that.
  const { result } = await withDaemon(root, config, async (call) => {
    await fill(call);
    const held = {};
    for (const id of Object.keys(config.displays)) held[id] = await takeApart(call, id);
    return held;
  });
  return { file: state, config, displays: result };
}
