import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { promisify } from 'node:util';
import { surveyDaemon } from './running.js';

export const ROOT = join(import.meta.dirname, '../../..');
export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** What the built checkout at `root` offers. A release's folder keeps each member as a file. */
export async function survey(root) {
  const [{ stdout }, running] = await Promise.all([
    promisify(execFile)(process.execPath, [join(import.meta.dirname, 'package.js'), root]),
    surveyDaemon(root),
  ]);
  const { commands, names } = JSON.parse(stdout);
  return {
    openapi: readJson(root, 'openapi/openapi.json'),
    asyncapi: readJson(root, 'openapi/asyncapi.json'),
    'config-schema': readJson(root, 'config/lcdhub.schema.json'),
    commands,
    names: [...new Set([...names, ...running])].sort(),
  };
}
