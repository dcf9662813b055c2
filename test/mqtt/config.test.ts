import { describe, expect, it, vi } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { expectProblem, HALL, load, problems } from '../config/rig.js';

vi.mock('node:os', async (original) => ({ ...(await original()), hostname: () => 'Pi-4.local' }));

const url = 'mqtt://127.0.0.1';
const read = (mqtt) => resolveConfig({ mqtt: { url, ...mqtt } }).mqtt;

describe('the mqtt section', () => {
  it('is off unless present, and needs only a url', () => {
    expect(resolveConfig({}).mqtt).toBeUndefined();
    expect(read({})).toEqual({
      ...{ url, node: 'Pi-4', groups: [{ name: 'all' }], tls: {} },
      ...{ discovery: true, discoveryPrefix: 'homeassistant', keys: true, prompts: false },
    });
  });

  it('takes credentials out of the url', () => {
    expect(read({ url: 'mqtt://pi:p%40ss:1@127.0.0.1' })).toMatchObject({
      url,
      username: 'pi',
      password: 'p@ss:1',
    });
    expect(read({ url: 'mqtt://pi:100%@127.0.0.1' }).password).toBe('100%');
  });

  it('keeps a password as written, and reads a file without its line end', () => {
    const head = `mqtt:\n  url: ${url}\n  username: pi\n`;
    expect(load(`${head}  password: 0123\n`).mqtt.password).toBe('0123');
    expect(load(`${head}  passwordFile: pw\n`, { files: { pw: ' a b \r\n' } }).mqtt.password).toBe(' a b ');
    expectProblem(() => load(`${head}  passwordFile: pw\n`, { files: { pw: '\n' } }), /the file is empty/);
  });

  it('takes groups as a list for every display, or with their displays', () => {
    expect(read({ groups: 'a, b, a' }).groups).toEqual([{ name: 'all' }, { name: 'a' }, { name: 'b' }]);
    expect(read({ groups: { all: 'demo' } }).groups).toEqual([{ name: 'all', displays: ['demo'] }]);
    expectProblem(
      () => load(`${HALL}mqtt:\n  url: ${url}\n  groups: { signs: [hal] }\n`),
      /mqtt.groups.signs\[0\]: there is no display "hal". Did you mean "hall"/,
    );
  });

  it.each([
    [{ url: undefined }, /mqtt.url: is missing/],
    [{ node: 'a/b' }, /mqtt.node/],
    [{ node: 'groups' }, /mqtt.node: is taken/],
    [{ groups: ['#'] }, /mqtt.groups/],
    [{ groups: { '+': ['demo'] } }, /mqtt.groups/],
    [{ discoveryPrefix: 'ha/#' }, /mqtt.discoveryPrefix/],
    [{ password: 'x' }, /mqtt.username: is missing/],
    [{ url: 'mqtt://a:b@127.0.0.1', password: 'c' }, /password is given more than once/],
    [{ username: 'pi', passwordFile: 'nowhere' }, /mqtt.passwordFile: cannot read/],
    [{ url: 'mqtts://127.0.0.1', tlsCa: 'package.json' }, /mqtt.tlsCa: is not a certificate/],
  ])('refuses %j', (settings, pattern) => {
    expectProblem(() => read(settings), pattern);
  });

  it.each([
    'pi:hunter2@host:1883',
    'http://pi:hunter2@host',
    'mqtt://pi:1/hunter2@host',
    'ws://pi:1#hunter2@host',
  ])('refuses %s without repeating it', (bad) => {
    const lines = problems(() => read({ url: bad }));
    expect(lines).toEqual([expect.stringMatching(/mqtt.url: is not a broker's URL/)]);
    expect(lines[0]).not.toContain('hunter2');
  });
});
