import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchDir } from '../support/daemon.js';
import { lcdhub } from '../support/process.js';
import { pathOf, textOf } from './files.js';

const manifest = JSON.parse(textOf('package.json'));
const { packages } = JSON.parse(textOf('package-lock.json'));

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name).slice(folder.length + 1));

/** As GitHub makes them. A line in a code block is no heading. */
const anchorsOf = (markdown: string) =>
  [...markdown.replace(/^```[^]*?^```/gm, '').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

function deadPointers(text: string) {
  const pointers = [...text.matchAll(/(?<![\w/])(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g)];
  const isDead = ([, page, anchor]) =>
    !existsSync(pathOf(page)) || (anchor !== undefined && !anchorsOf(textOf(page)).includes(anchor));
  return pointers.filter(isDead).map(([pointer]) => pointer);
}

test('every page and anchor of the manual that the product names is in the package', () => {
  expect(manifest.files).toContain('docs');
  const sources = ['server', 'drivers', 'config', 'deploy', 'openapi'].flatMap((folder) =>
    filesIn(pathOf(folder)).map((name) => join(folder, name)),
  );
  const dead = sources.flatMap((file) => deadPointers(textOf(file)).map((pointer) => `${file}: ${pointer}`));
  expect(dead).toEqual([]);
});

test('a missing page or anchor is noticed', () => {
  const text = 'See docs/deployment.md#udev, docs/deployment.md#upstart and docs/reference/none.md.';
  expect(deadPointers(text)).toEqual(['docs/deployment.md#upstart', 'docs/reference/none.md']);
});

test('--help says where the manual is', async () => {
  expect((await lcdhub(['--help']).exited).stdout).toContain(pathOf('docs'));
});

// npm ignores a tarball's lockfile, and from version 12 its shrinkwrap too, so the dependencies are bundled. The two
// with an install script or a binary for each processor cannot be. `nan` and `bindings` are listed for i2c-bus.
test('each package that users get is bundled, or is named by its exact version', () => {
  const shipped = Object.entries(packages).filter(([, { dev }]) => !dev);
  const isBundled = (name) => packages[`node_modules/${name}`]?.inBundle;
  const loose = shipped
    .filter(([, { inBundle }]) => !inBundle)
    .flatMap(([, entry]) => Object.entries({ ...entry.dependencies, ...entry.optionalDependencies }))
    .filter(([name, wanted]) => !isBundled(name) && wanted !== packages[`node_modules/${name}`].version);
  expect(loose).toEqual([]);
  expect(shipped.filter(([, { inBundle, cpu, os }]) => inBundle && (cpu || os))).toEqual([]);
  // As a list, since dependency-cruiser cannot read `true`.
  expect(manifest.bundleDependencies).toEqual(Object.keys(manifest.dependencies));
});

test('a build removes what a deleted source has left in dist, and keeps the rest', () => {
  const cwd = scratchDir();
  const kept = ['.tsbuildinfo', 'server/a.d.ts', 'server/a.js', 'web/index.html'];
  const stale = ['server/b.js', 'server/b.d.ts', 'server/a.js.map', 'server/moved/a.js', 'notes.txt'];
  for (const file of ['server/a.ts', ...[...kept, ...stale].map((name) => `dist/${name}`)]) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), '');
  }
  expect(manifest.scripts.prebuild).toBe('node prune-dist.js');
  execFileSync(process.execPath, [pathOf('prune-dist.js')], { cwd });
  expect(filesIn(join(cwd, 'dist')).sort()).toEqual(kept);
});
