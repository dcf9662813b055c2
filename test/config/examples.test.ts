import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { configJsonSchema } from '../../config/json-schema.js';
import { loadConfig, resolveConfig } from '../../config/load.js';
import { boards } from '../../drivers/registry.js';
import { scratchDir } from '../store/rig.js';
import { backpack, problems } from './rig.js';

const dir = join(import.meta.dirname, '../../config/examples');
const names = readdirSync(dir);
const textOf = (name) => readFileSync(join(dir, name), 'utf8');
const displaysOf = (name) => loadConfig({ file: join(dir, name), env: {} }).displays;

describe('the examples', () => {
  it.each(boards.map(({ name }) => name))('have one for %s', (name) => {
    expect(displaysOf(`${name}.yaml`)[0].board.name).toBe(name);
  });

  it.each(names)('load: %s', (name) => {
    expect(displaysOf(name).map(({ id }) => id)).toEqual(Object.keys(parse(textOf(name)).displays));
  });
});

describe('the JSON Schema for editors', () => {
  const accepts = new Ajv({ strictTypes: false }).compile(JSON.parse(configJsonSchema()));

  it('is up to date; `npm run generate` refreshes it', async () => {
    await expect(configJsonSchema()).toMatchFileSnapshot('../../config/lcdhub.schema.json');
  });

  it.each(names)('accepts %s', (name) => {
    accepts(parse(textOf(name)));
    expect(accepts.errors).toBeNull();
  });

  it.each([{ baudRate: 9600 }, { size: undefined }, { glyphSlots: 9 }])(
    'refuses a backpack with %o',
    (wrong) => {
      expect(accepts({ displays: { a: backpack } })).toBe(true);
      expect(accepts({ displays: { a: { ...backpack, ...wrong } } })).toBe(false);
    },
  );
});

// `problems` fails on anything but a ConfigError.
describe('fuzzing lets out nothing but ConfigError', () => {
  const keys = [...configJsonSchema().matchAll(/"(\w+)": \{/g)].map(([, key]) => key);
  const words = [
    ...new Set(keys),
    '__proto__',
    'constructor',
    'toString',
    'virtual',
    '16x1',
    '0x27',
    'keep',
    '',
  ];

  it('from examples with a value put anywhere', () => {
    const word = fc.constantFrom(...words);
    const leaf = fc.oneof(
      word,
      fc.integer({ min: -1, max: 300 }),
      fc.anything({ maxDepth: 1, withBigInt: true, withNullPrototype: true }),
    );
    const value = fc.oneof(leaf, fc.dictionary(word, leaf, { maxKeys: 2 }), fc.array(leaf, { maxLength: 2 }));
    const containers = (node) =>
      typeof node === 'object' && node ? [node, ...Object.values(node).flatMap(containers)] : [];
    const property = fc.property(
      fc.constantFrom(...names),
      fc.nat(),
      fc.option(word, { freq: 2 }),
      value,
      (name, at, key, junk) => {
        const document = parse(textOf(name));
        const spots = containers(document).flatMap((node) => Object.keys(node).map((own) => [node, own]));
        const [node, own] = spots[at % spots.length];
        node[Array.isArray(node) ? own : (key ?? own)] = junk;
        problems(() => resolveConfig(document));
      },
    );
    fc.assert(property, { seed: 7, numRuns: 2000 });
  });

  it('from examples with text spliced in, and from random bytes', () => {
    const file = join(scratchDir(), 'fuzz.yaml');
    const piece = fc.constantFrom(...'\n\t :-#&*!|>[]{},"\'%?@\\\0', '<<: ', '&a ', '*a', '---\n', ': ', 'x');
    const spliced = fc
      .tuple(
        fc.constantFrom(...names.map(textOf)),
        fc.nat(),
        fc.nat(9),
        fc.string({ unit: piece, maxLength: 5 }),
      )
      .map(
        ([text, at, cut, added]) =>
          text.slice(0, at % text.length) + added + text.slice((at % text.length) + cut),
      );
    const property = fc.property(
      fc.oneof(spliced, fc.string({ unit: piece }), fc.uint8Array()),
      (content) => {
        writeFileSync(file, content);
        problems(() => loadConfig({ file, env: {} }));
      },
    );
    fc.assert(property, { seed: 7, numRuns: 1500 });
  });

  it('from any document and any variable', () => {
    const names = ['HOST', 'PORT', 'TOKEN', 'STATE_DIR', 'TLS_CERT', 'ALLOWED_ORIGINS', 'TRUST_PROXY'];
    const env = fc.dictionary(
      fc.constantFrom(...names.map((name) => `LCDHUB_${name}`)),
      fc.string({ unit: 'binary' }),
    );
    fc.assert(
      fc.property(
        fc.anything(),
        env,
        (document, given) => void problems(() => resolveConfig(document, given)),
      ),
      { seed: 7, numRuns: 500 },
    );
  });
});
