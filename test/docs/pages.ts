import { readdirSync, readFileSync } from 'node:fs';
import { parsers } from 'prettier/plugins/markdown';

const descendants = (node) => [node, ...(node.children ?? []).flatMap(descendants)];
const textOf = (node) => node.value ?? (node.children ?? []).map(textOf).join('');

/** As GitHub makes them: a repeated heading gets a number. */
function anchorsOf(headings) {
  const slugs = headings.map((heading) =>
    textOf(heading)
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

/** A comment before a block of code, such as `<!-- not run: it needs root -->`, is its mark. */
function blocksOf(nodes, path) {
  return nodes.flatMap((node, index) => {
    if (node.type !== 'code') return [];
    const before = nodes[index - 1];
    const [, mark] = (before.type === 'html' && /^<!-- ([a-z ]+): \S.* -->$/s.exec(before.value)) || [];
    return { language: node.lang, code: node.value, mark, place: `${path}:${node.position.start.line}` };
  });
}

async function readPage(path) {
  const nodes = descendants(await parsers.markdown.parse(readFileSync(path, 'utf8'), {}));
  return {
    path,
    blocks: blocksOf(nodes, path),
    links: nodes.filter(({ url }) => url !== undefined).map(({ url }) => url),
    anchors: anchorsOf(nodes.filter(({ type }) => type === 'heading')),
  };
}

const inDocs = readdirSync('docs', { recursive: true }).filter((name) => name.endsWith('.md'));

/** Every page of the manual. */
export const pages = await Promise.all(
  ['README.md', ...inDocs.sort().map((name) => `docs/${name}`)].map(readPage),
);
