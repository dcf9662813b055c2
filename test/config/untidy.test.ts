import { describe, expect, it } from 'vitest';
import { expectProblem, HALL, load, problems, SECRET } from './rig.js';

const clean = `${HALL}    address: 0x31\n    invertBacklight: true\n    idle: 21°C\n`;

describe('a file as people really write it', () => {
  it.each([
    ['a BOM', `\ufeff${clean}`],
    ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['Latin-1', Buffer.from(clean, 'latin1')],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['20X4', clean.replace('20x4', '20X4')],
    ['20 x 4', clean.replace('20x4', '20 x 4')],
    ['20×4', clean.replace('20x4', '20×4')],
    ['a quoted address', clean.replace('0x31', '"0x31"')],
    ['a decimal address', clean.replace('0x31', '49')],
    ['an upper-case driver', clean.replace('bv4618', 'BV4618')],
    ['a bus number', clean.replace('i2c-1', '1')],
    ['Yes', clean.replace('true', 'Yes')],
    ['empty sections', `${clean}    keypad:\n    timing:\nserver:\nauth:\n  tokens:\n`],
    ['a merged anchor', clean.replace('size: 20x4', '<<: &shared { size: 20x4 }')],
    [
      'JSON indented with tabs',
      JSON.stringify(
        { displays: { hall: { driver: 'bv4618', bus: 1, size: '20x4', invertBacklight: 1, idle: '21°C' } } },
        null,
        '\t',
      ),
    ],
  ])('with %s means the same', (_name, content) => {
    expect(load(content).displays).toEqual(load(clean).displays);
  });

  it('keeps the spelling of digits that are text', () => {
    const text =
      `${HALL}    keypad: { accept: 2, map: { 0xEE: 01, 7: no } }\n    idle: { lines: [1.50, 0x10] }\n` +
      'auth: { tokens: [{ name: 7, token: 00123456789012345678901, scopes: "read, write" }] }';
    const { displays, tokens } = load(text);
    expect(displays[0].keypads[0]).toMatchObject({ accept: '2', map: { 0xee: '01', 7: 'no' } });
    expect(displays[0].idle.widgets.map(({ text }) => text).join('\n')).toBe('1.50\n0x10');
    expect(tokens).toEqual([{ name: '7', token: '00123456789012345678901', scopes: ['read', 'write'] }]);
  });

  it('converts inside a widget, by its kind', () => {
    const text = `${HALL}    idle: { widgets: { type: BAR, value: "0.5", row: 1 } }`;
    expect(load(text).displays[0].idle.widgets).toEqual([{ type: 'bar', value: 0.5, row: 1 }]);
  });

  const bomb = Array.from({ length: 9 }, (_, n) => `k${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]`);

  it.each([
    ['size: 0x2', HALL.replace('20x4', '0x2'), /:5: displays.hall.size: 0x2 has more rows/],
    ['a tab', HALL.replace('    bus', '\tbus'), /:4: .*tab/],
    ['no-break spaces', HALL.replace('    bus', '\u00a0\u00a0\u00a0\u00a0bus'), /:4: .*no-break/],
    ['a no-break space after a colon', HALL.replace('bus: ', 'bus:\u00a0'), /:4: .*no-break/],
    ['a Markdown fence', '```yaml\n' + HALL + '```', /:1: .*Markdown fence/],
    ['a // comment', '{\n  // mine\n  "server": {}\n}', /:2: this kind of comment/],
    ['a duplicate key', `${HALL}    bus: 2`, /:6: this name is already set/],
    ['a bare #', `${HALL}    keypad:\n      cancel: #\n`, /:7: # starts a comment/],
    ['a bare *', `${HALL}    keypad:\n      cancel: *\n`, /:7: .*such as "\*"/],
    ['two documents', `${HALL}---\nserver: {}`, /:6: a second YAML document/],
    ['an alias bomb', `k0: &a0 x\n${bomb.join('\n')}`, /aliases/],
    ['an alias inside itself', 'server: &a { trustProxy: [*a] }', /trustProxy\[0\]: must be text/],
    ['deep nesting', '['.repeat(50_000), /not valid YAML/],
  ])('with %s gets its line and cause', (_name, content, message) => {
    expectProblem(() => load(content), message);
  });

  it.each([`token: !${SECRET}`, `token: *${SECRET}`, `token:${SECRET}`, `token: "a" ${SECRET}`])(
    'with %s is refused without quoting the secret',
    (field) => {
      const found = problems(() => load(`auth: { tokens: [{ name: a, scopes: read, ${field} }] }`));
      expect(found).toHaveLength(1);
      expect(found[0]).not.toContain('horse');
    },
  );
});
