import { existsSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

/** This file is two folders below the package's root as source, and three when built. */
const ROOT = new URL(
  existsSync(new URL('../../package.json', import.meta.url)) ? '../../' : '../../../',
  import.meta.url,
);

export function packagePath(path: string): string {
  return fileURLToPath(new URL(path, ROOT));
}

export function readPackageFile(path: string): Promise<Buffer> {
  return readFile(new URL(path, ROOT));
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(new URL('package.json', ROOT), 'utf8')) as { version: string }).version;
}
