import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { describe, expect, test } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';
import { pages } from './pages.js';
import { generated } from './reference.js';

const MARKED = /(<!-- generated:(\w+) -->)[^]*?(<!-- \/generated -->)/g;

const texts = pages.map(({ path }) => ({ path, text: readFileSync(path, 'utf8') }));
const marked = texts.filter(({ text }) => text.includes('<!-- generated:'));

describe('the reference', () => {
  test('has each generated part once', () => {
    const names = marked.flatMap(({ text }) => [...text.matchAll(MARKED)].map(([, , name]) => name));
    expect(names.sort()).toEqual(Object.keys(generated).sort());
  });

  test.each(marked)('is up to date in $path; `npm run generate` refreshes it', async ({ path, text }) => {
    const filled = text.replace(MARKED, (_, start, name, end) =>
      [start, generated[name](), end].join('\n\n'),
    );
    const options = { ...(await resolveConfig(path)), filepath: path };
    await expect(await format(filled, options)).toMatchFileSnapshot(resolve(path));
  });
});

/** In the guide to widgets, each picture follows the screen that it shows. */
describe('the picture of a widget', () => {
  const { text } = texts.find(({ path }) => path === 'docs/widgets.md');
  const pictures = [...text.matchAll(/(\{[^`]*\})'?\n```\n\n!\[.*\]\((.*)\)/g)].map(([, screen, file]) => ({
    file,
    screen: JSON.parse(screen),
  }));

  test('is there for each kind', () => {
    const kinds = generated.widgets().match(/(?<=^### )\w+/gm);
    expect(pictures.map(({ file }) => file)).toEqual(kinds.map((kind) => `images/${kind}.svg`));
  });

  test.each(pictures)('is up to date in $file; `npm run generate` refreshes it', async ({ file, screen }) => {
    const { write, call } = await testDaemon({ displays: { lcd: onBus('pcf8574', '16x2') } });
    expect((await write('PUT', '~/screens/example', screen)).warnings).toEqual([]);
    await expect(`${await call('GET', '~/image.svg')}\n`).toMatchFileSnapshot(resolve('docs', file));
  });
});
