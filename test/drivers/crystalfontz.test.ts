import { expect, test } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { packetOf } from '../../drivers/boards/crystalfontz/emulated-packets.js';
import { crystalfontz } from '../../drivers/boards/crystalfontz/index.js';
import { crc16, encode, PacketReader } from '../../drivers/boards/crystalfontz/packet.js';
import { eventsOf, forgive, pressesOf, start } from '../conformance/boards.js';
import { boardRig } from '../support/board-rig.js';
import { onBus } from '../support/daemon.js';
import { rows } from '../support/glass.js';

const bytesOf = (hex) => [...Buffer.from(hex.replaceAll(' ', ''), 'hex')];
const model = (number, size, variant) =>
  start({ driver: 'crystalfontz', settings: { model: number }, variant }, size);
const RIGHT_PRESSED = bytesOf('80 01 04 DC 95');

test.each([
  '80 01 04 DC 95',
  '0D 01 FF 13 2F',
  `1F 12 00 00 6F 6E 65 ${'20'.repeat(13)} CF 19`,
  '00 00 47 0F',
  '06 00 97 5B',
  '1F 04 00 00 48 69 C7 D3',
  '5F 00 78 5F',
])('the driver and the emulator both make the published packet %s', (hex) => {
  const bytes = bytesOf(hex);
  const [type, data] = [bytes[0], bytes.slice(2, -2)];
  expect([encode({ type, data }), packetOf(type, data)]).toEqual([bytes, bytes]);
});

test('the CRC has the check value of CRC-16/X-25', () => {
  expect(crc16([...Buffer.from('123456789')])).toBe(0x906e);
});

test('a packet is found in pieces, after noise, and behind a false start', () => {
  const found = [];
  const reader = new PacketReader(
    ({ data }) => found.push(data[0]),
    () => found.push('damage'),
  );
  for (const byte of [...RIGHT_PRESSED, 0x00, 0xff, 0xff, ...RIGHT_PRESSED]) reader.push(Uint8Array.of(byte));
  reader.push(Uint8Array.of(0x40, 20, ...RIGHT_PRESSED));
  reader.flush();
  expect(found).toEqual([4, 'damage', 4, 'damage', 4]);
});

const SIX = ['Up', 'Down', 'Left', 'Right', 'Select', 'Back'];
test.each([
  [533, '16x2', SIX, 0],
  [631, '20x2', ['Up', 'Select', 'Down', 'Back'], 0],
  [633, '16x2', SIX, 0],
  [635, '20x4', SIX, 8],
  [735, '20x4', SIX, 8],
  [835, '20x4', SIX, 8],
])(
  'a %d shows text through its own ROM, and has its keys, LEDs and contrast',
  async (number, size, keys, leds) => {
    const t = await model(number, size);
    await t.write('PUT', '~/text', '$5 @ [x]');
    expect(t.glass()).toEqual(rows(size, '$5 @ [x]'));
    expect(t.emulator().lcd.visibleCodes()[0][0]).toBe(size === '16x2' ? 0x24 : 0xa2);
    await t.press(keys);
    expect([pressesOf(t), eventsOf(t, 'key').length]).toEqual([keys, 2 * keys.length]);
    await t.write('PATCH', '~/settings', { contrast: 63 });
    expect([t.emulator().contrast, t.display.capabilities.outputs]).toEqual([63, leds]);
    expect(await t.call('POST', '~/device/info')).toMatchObject({ model: `CFA${number}` });
  },
);

test('the first output is the top green LED, and the last the bottom red one', async () => {
  const t = await model(635, '20x4');
  await t.write('PATCH', '~/settings', { outputs: [true, ...Array(6).fill(false), true] });
  expect(t.emulator().gpio.flatMap((level, index) => (level ? [[index, level]] : []))).toEqual([
    [6, 100],
    [11, 100],
  ]);
});

test('one changed cell is one packet of seven bytes, and waits only for its reply', async () => {
  const rig = await boardRig(crystalfontz);
  await rig.init();
  const [count, startMs] = [rig.sent.length, rig.clock.now()];
  await rig.paint(1, 3, 'x');
  expect(rig.sent.slice(count)).toEqual([packetOf(0x1f, [3, 1, 0x78])]);
  expect(rig.clock.now() - startMs).toBeCloseTo((11 * 10_000) / 19_200, 2);
});

test('an old 633, which lacks partial writes, gets whole rows', async () => {
  const t = await model(633, '16x2', { refuses: [0x1f] });
  await t.write('PUT', '~/text', 'Old firmware\nstill works');
  await t.write('POST', '~/write', { row: 1, col: 6, text: 'W' });
  expect(t.glass()).toEqual(rows('16x2', 'Old firmware', 'still Works'));
});

test('an 835 that waits for the rest of its longest packet is not taken for an absent one', async () => {
  const t = await model(835, '20x4');
  t.emulator().receive(Uint8Array.of(0x1f, 124), { startMs: t.clock.now(), byteMs: 10_000 / 115_200 });
  await t.write('PUT', '~/text', 'Hi');
  expect([t.glass(), t.display.describe().status]).toEqual([rows('20x4', 'Hi'), 'online']);
  forgive(t);
});

test('reset restarts the module, and the text comes back with no outage', async () => {
  const t = await model(635, '20x4');
  await t.write('PUT', '~/text', 'Hi');
  t.emulator().gpio[0] = 50;
  await t.call('POST', '~/device/reset');
  await t.clock.advance(200);
  expect([t.glass(), t.emulator().gpio[0], t.emulator().eepromWrites]).toEqual([rows('20x4', 'Hi'), 0, 0]);
  expect(eventsOf(t, 'status').filter(({ error }) => error)).toEqual([]);
});

test.each([
  [635, 631, '20x2', /is a CFA635, not a CFA631.*Set model to 635 and size to 20x4/],
  [631, 635, '20x4', /is a CFA631, not a CFA635.*Set model to 631 and size to 20x2/],
])('a %d that is configured as a %d shows text, with a warning', async (real, number, size, warning) => {
  const t = await model(number, size, { model: real });
  await t.write('PUT', '~/text', 'Hi');
  await t.clock.advance(16_000);
  const { status, warnings } = await t.call('GET', '~');
  expect([status, t.glass()[0].trim(), warnings[0]]).toEqual([
    'online',
    'Hi',
    expect.stringMatching(warning),
  ]);
  forgive(t);
});

test('a 635 that is configured as a 533, and so at the wrong rate, names the cause', async () => {
  const t = await model(533, '16x2', { model: 635 });
  expect((await t.call('GET', '~')).warnings).toEqual([
    expect.stringMatching(/533 answers.*19200 baud.*model/),
  ]);
  expect((await t.answer(t.request('POST', '~/device/reset'))).body.code).toBe('not-supported');
});

test('a module that answers only later loses its warning, and gets its keys', async () => {
  const variant = { silent: true };
  const t = await model(635, '20x4', variant);
  await t.write('PUT', '~/text', 'Hi');
  variant.silent = false;
  await t.clock.advance(1000);
  await t.press(['Up']);
  expect([(await t.call('GET', '~')).warnings, pressesOf(t), t.glass()[0].trim()]).toEqual([
    [],
    ['Up'],
    'Hi',
  ]);
});

test('a module that takes the full 250 ms for each reply misses none', async () => {
  const t = await model(635, '20x4', { replyMs: 250 });
  await t.write('PUT', '~/text', 'Hi');
  expect([t.glass()[0].trim(), t.display.connection.link.tally.failed]).toEqual(['Hi', 0]);
});

test.each([
  ['20x4', {}, /size: model 533 is 16x2.*635 or 735 or 835/],
  ['20x4', { model: 634 }, /model: .*533/],
])('%s with %j is refused', (size, more, message) => {
  expect(() => resolveConfig({ displays: { lcd: onBus('crystalfontz', size, more) } })).toThrow(message);
});

test('the emulator reports a wrong CRC, text off the glass, and a second command in flight', async () => {
  const { emulator } = await boardRig(crystalfontz);
  const complaints = (...bytes) => {
    emulator.receive(Uint8Array.from(bytes), { startMs: 0, byteMs: 10_000 / 19_200 });
    return emulator.lcd.violations.splice(0).join();
  };
  expect(complaints(...packetOf(0x1f, [15, 0, 65, 66]))).toMatch(/refused/);
  expect(complaints(...packetOf(0, []))).toMatch(/before the reply/);
  expect(complaints(0, 0, 1, 2)).toMatch(/wrong CRC/);
});
