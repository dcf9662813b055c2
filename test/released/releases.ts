import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readJson } from './survey/index.js';

/** The folders that record.js has made, each with a way to read its copies. */
export const RELEASES = readdirSync(import.meta.dirname)
  .filter((name) => /^\d/.test(name))
  .map((version) => {
    const folder = join(import.meta.dirname, version);
    return { version, folder, read: (name) => readJson(folder, `${name}.json`) };
  });
if (RELEASES.length === 0) throw new Error('There is no release in test/released/ to compare with.');
