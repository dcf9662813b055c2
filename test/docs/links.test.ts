import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { pages } from './pages.js';

const links = pages.flatMap(({ path, links }) =>
  links
    .filter((url) => !/^https?:/.test(url))
    .map((url) => {
      const [file, anchor] = url.split('#');
      return { from: path, url, anchor, target: file === '' ? path : join(dirname(path), file) };
    }),
);

test('every link leads to a file, and to a heading in it', () => {
  const headingsOf = (target) => pages.find(({ path }) => path === target)?.anchors ?? [];
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !headingsOf(target).includes(anchor)),
  );
  expect(broken.map(({ from, url }) => `${from}: ${url}`)).toEqual([]);
});

test('another page leads to every page and picture', () => {
  const files = readdirSync('docs', { recursive: true }).filter((name) => /\.\w+$/.test(name));
  const reached = new Set(links.filter(({ from, target }) => from !== target).map(({ target }) => target));
  expect(files.filter((name) => !reached.has(`docs/${name}`))).toEqual([]);
});

test('no page holds the remains of a merge, which Markdown would show as text', () => {
  const marked = pages.filter(({ path }) => /^<{7} /m.test(readFileSync(path, 'utf8')));
  expect(marked.map(({ path }) => path)).toEqual([]);
});
