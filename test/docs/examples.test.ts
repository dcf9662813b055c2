import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseDocument } from 'yaml';
import { resolveConfig } from '../../config/load.js';
import { scratchDir } from '../support/daemon.js';
import { configOf, isConfig, USUAL_DISPLAY } from './configs.js';
import { pages } from './pages.js';
import { commands } from './program.js';

/** The marks that each language may have. test/interop/docs-commands.test.ts runs the shell's examples. */
const MARKS = { sh: ['not run', 'warns'], yaml: ['not lcdhub', 'rom file'], json: [], text: [], ini: [] };
/** test/client/recipes.test.ts runs one program in each of these. */
const RECIPES = ['docs/recipes.md python', 'docs/recipes.md js'];

const blocks = pages.flatMap((page) => page.blocks.map((block) => ({ ...block, page })));
const written = (wanted) => blocks.filter(({ language }) => language === wanted);

test('every example is of a kind that a test reads', () => {
  const others = blocks.filter(({ language }) => !(language in MARKS));
  expect(others.map(({ page, language }) => `${page.path} ${language}`)).toEqual(RECIPES);
  const mismarked = blocks.filter(({ language, mark }) => mark && !MARKS[language]?.includes(mark));
  expect(mismarked.map(({ place }) => place)).toEqual([]);
});

test.each(blocks.filter(isConfig))('the config at $place loads without a warning', (block) => {
  expect(resolveConfig(configOf(block, block.page)).warnings).toEqual([]);
});

test.each(written('yaml').filter((block) => !isConfig(block)))('the YAML at $place parses', ({ code }) => {
  expect(parseDocument(code).errors).toEqual([]);
});

test('the example of a ROM file can be used', () => {
  const rom = join(scratchDir(), 'rom.yaml');
  writeFileSync(rom, blocks.find(({ mark }) => mark === 'rom file').code);
  const [display] = resolveConfig({ displays: { lcd: { ...USUAL_DISPLAY, rom } } }).displays;
  expect(display.rom.chars.get(0xa0)).toBe('Б');
});

test.each(written('json'))('the JSON at $place parses', ({ code }) => {
  expect(() => JSON.parse(code)).not.toThrow();
});

test.each(written('sh'))('the shell parses the commands at $place', ({ code }) => {
  expect(spawnSync('bash', ['-n'], { input: code, encoding: 'utf8' })).toMatchObject({ status: 0 });
});

test('every lcdhub command and flag in an example exists', () => {
  const calls = written('sh').flatMap(({ code, place }) =>
    [...code.matchAll(/(?:^|[|&;(] ?|sudo |do |lcdhub )lcdhub (?!lcdhub)([a-z-]+)([^|&;#\n]*)/gm)].map(
      ([, name, rest]) => ({ place, name, flags: rest.match(/(?<= )--[a-z-]+/g) ?? [] }),
    ),
  );
  const unknown = calls.filter(({ name, flags }) => {
    const known = commands.find((command) => command.name() === name)?.options.map(({ long }) => long);
    return !known || flags.some((flag) => flag !== '--help' && !known.includes(flag));
  });
  expect(calls.map(({ name }) => name)).toContain('write');
  expect(unknown).toEqual([]);
});
