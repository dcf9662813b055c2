// Keeps what a release offers in a folder named by its version, which the tests here then guard.
//
//   npm run build && node test/released/record.js [a built checkout; by default this one]
import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';
import { meaningOf } from './survey/config.js';
import { readJson, ROOT, survey } from './survey/index.js';
import { writeState } from './survey/state.js';

const root = resolve(process.argv[2] ?? ROOT);
const folder = join(import.meta.dirname, readJson(root, 'package.json').version);
if (existsSync(folder)) throw new Error(`${folder} exists, and a release never changes. Raise the version.`);

const { loadConfig } = await import(pathToFileURL(join(root, 'dist/config/load.js')));
const examples = join(root, 'config/examples');
const meanings = readdirSync(examples).map((name) => [name, meaningOf(loadConfig, join(examples, name))]);
const { file, ...restored } = await writeState(root);
const copies = { ...(await survey(root)), examples: Object.fromEntries(meanings), restored };

mkdirSync(folder);
cpSync(examples, join(folder, 'examples'), { recursive: true });
writeFileSync(join(folder, 'state.json'), file);
for (const [name, copy] of Object.entries(copies))
  writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(copy)}\n`);
