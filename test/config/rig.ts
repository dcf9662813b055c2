import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ConfigError, loadConfig, resolveConfig } from '../../config/load.js';
import { scratchDir } from '../store/rig.js';

export const SECRET = 'correct-horse-battery';
export const backpack = { driver: 'pcf8574', bus: 1, size: '16x2' };
export const HALL = 'displays:\n  hall:\n    driver: bv4618\n    bus: i2c-1\n    size: 20x4\n';

/** Loads `content` as lcdhub.yaml, with other `files` beside it. */
export function load(content, { files = {}, env = {}, flags = {} } = {}) {
  const dir = scratchDir();
  for (const [name, data] of Object.entries({ ...files, 'lcdhub.yaml': content })) {
    writeFileSync(join(dir, name), data);
  }
  return loadConfig({ file: join(dir, 'lcdhub.yaml'), env, flags });
}

export const display = (settings) =>
  resolveConfig({ displays: { a: { ...backpack, ...settings } } }).displays[0];

/** The lines of the ConfigError that `work` throws, without the scratch directory. */
export function problems(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(ConfigError);
    return error.message.replace(/\S*\/lcdhub-\w{6}\//g, '').split('\n');
  }
  return [];
}

export function expectProblem(work, pattern) {
  expect(problems(work)).toEqual([expect.stringMatching(pattern)]);
}
