import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../server/api/limits.js';
import { onBus } from '../support/daemon.js';
import { nodeOn, said } from './node.js';
import { embeddedBroker, HALL, hall } from './rig.js';

const start = async (options = {}) => nodeOn(await embeddedBroker(), options);

describe('commands', () => {
  it.each([
    ['plain text', 'Hello', ['Hello', '']],
    ['a number', '21.50', ['21.50', '']],
    ['a brace that starts no JSON', '{ok}', ['{ok}', '']],
    ["REST's body", { lines: ['a', 'b'], align: 'right' }, ['a'.padStart(16), 'b'.padStart(16)]],
    ['nothing, as a blank', '', ['', '']],
  ])('take %s', async (_, payload, rows) => {
    const node = await start();
    await node.write('PUT', '~/text', { text: 'before' });
    await node.send(`${HALL}/text`, payload);
    expect(node.rows()).toEqual(rows);
  });

  it.each(['utf8', 'latin1'])('show 21.5°C in six cells, sent as %s', async (encoding) => {
    const node = await start();
    await node.send(`${HALL}/text`, Buffer.from('21.5°C', encoding));
    expect([...node.emulator().lcd.ddram.slice(0, 7)]).toEqual([0x32, 0x31, 0x2e, 0x35, 0xdf, 0x43, 0x20]);
  });

  it('step and hold the rotation', async () => {
    const node = await start();
    for (const name of ['a', 'b']) await node.write('PUT', `~/screens/${name}`, { text: name });
    await node.send(`${HALL}/rotation`, { step: 1, hold: true, lasting: true, turnMs: 1000 });
    expect(node.rows()).toEqual(['b', '']);
    expect(await node.call('GET', '~/screens')).toMatchObject({ held: true, lasting: true, turnMs: 1000 });
  });

  it('replace the row that the topic names, and no other', async () => {
    const node = await start();
    await node.send(`${HALL}/text`, 'one\nACTIVE');
    await node.send(`${HALL}/lines/1`, { text: 'OFF', row: 0 });
    expect(node.rows()).toEqual(['one', 'OFF']);
  });

  it('show a notification, then what was there', async () => {
    const node = await start();
    await node.send(`${HALL}/text`, 'base');
    await node.send(`${HALL}/notifications`, 'Door');
    expect(node.rows()[0]).toBe('Door');
    await node.clock.advance(5000);
    expect(node.rows()[0]).toBe('base');
  });

  it('put a screen, and delete it by an empty payload', async () => {
    const node = await start();
    await node.send(`${HALL}/screens/42`, { widgets: [{ type: 'text', text: 'CPU' }] });
    expect(node.rows()[0]).toBe('CPU');
    await node.send(`${HALL}/screens/42`, '');
    expect(node.rows()[0]).toBe('');
  });

  it('change settings', async () => {
    const node = await start();
    await node.send(`${HALL}/settings`, { backlight: false });
    expect(node.emulator().backlight).toBe(false);
  });

  it('reach the members of a group, and every display through `all`', async () => {
    const displays = { hall, gate: onBus('pcf8574', '16x2') };
    const node = await start({ displays, mqtt: { groups: { outside: ['gate'] } } });
    await node.send('lcdhub/groups/all/lines/0', 'all');
    await node.send('lcdhub/groups/outside/lines/1', 'outside');
    await node.send('lcdhub/groups/other/text', 'not ours');
    expect([node.rows('hall'), node.rows('gate')]).toEqual([
      ['all', ''],
      ['all', 'outside'],
    ]);
  });
});

describe('errors', () => {
  it.each([
    ['PUT', 'hall/text', { txet: 'typo' }],
    ['PUT', 'hall/lines/7', { text: 'x' }],
    ['PUT', 'hall/lines/first', { text: 'x' }],
    ['PUT', 'hall/screens/cpu', { widgets: [{ type: 'dial' }] }],
    ['PATCH', 'hall/settings', { contrast: 40 }],
    ['PATCH', 'hall/settings', 'OFF'],
    ['POST', 'hall/notifications', { text: 'x', ttlMs: -1 }],
    ['PUT', 'attic/text', { text: 'x' }],
  ])("are REST's, and leave the glass alone: %s %s %j", async (method, path, body) => {
    const node = await start();
    await node.send(`${HALL}/text`, 'kept');
    const topic = `lcdhub/porch/${path}`;
    await node.send(topic, body);
    const rest = await node.request(method, `/v1/displays/${path}`, body);
    expect(node.client.json(`lcdhub/porch/${path.split('/')[0]}/error`)).toEqual([{ ...rest.body, topic }]);
    expect(node.rows()[0]).toBe('kept');
  });

  it('refuse a payload one byte over the limit', async () => {
    const node = await start();
    await node.send(`${HALL}/text`, 'a'.repeat(LIMITS.bodyBytes));
    await node.send(`${HALL}/text`, 'b'.repeat(LIMITS.bodyBytes + 1));
    expect(node.client.json(`${HALL}/error`)).toMatchObject([{ code: 'body-too-large' }]);
    expect(node.rows()[0]).toBe('a'.repeat(16));
  });

  it('of one member do not stop the rest of its group', async () => {
    const node = await start({ displays: { hall, big: onBus('pcf8574') } });
    await node.send('lcdhub/groups/all/lines/3', 'low');
    expect(node.rows('big')[3]).toBe('low');
    expect(node.client.json(`${HALL}/error`)).toMatchObject([{ topic: 'lcdhub/groups/all/lines/3' }]);
  });

  it('never cost the connection, even under the longest topic', async () => {
    const node = await start();
    await node.send(`lcdhub/porch/${'x'.repeat(65_535 - 'lcdhub/porch//text'.length)}/text`, 'x');
    expect(said(node, /^Lost/)).toEqual([]);
  });
});
