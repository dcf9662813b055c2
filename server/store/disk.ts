import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

/** After a crash or a power cut, the file holds either its old text or all of the new. */
export async function replaceFile(path: string, text: string | Uint8Array): Promise<void> {
  const draft = `${path}.tmp`;
  try {
    // A leftover draft could have another owner or mode.
    await rm(draft, { force: true });
    const file = await open(draft, 'wx', 0o600);
    try {
      await file.writeFile(text);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
  await syncDirectory(dirname(path));
}

/** A name beside the file that nothing has yet. */
function asideName(path: string): string {
  let number = 1;
  while (existsSync(`${path}.set-aside-${number}`)) number++;
  return `${path}.set-aside-${number}`;
}

/** Renames the file, and gives its new name; undefined if there is no such file. */
export async function moveAside(path: string): Promise<string | undefined> {
  const aside = asideName(path);
  try {
    await rename(path, aside);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
  return aside;
}

/** Keeps the file's bytes under another name, and gives that name. */
export async function copyAside(path: string, bytes: Uint8Array): Promise<string> {
  const aside = asideName(path);
  await replaceFile(aside, bytes);
  return aside;
}

export async function assertWritable(dir: string): Promise<void> {
  const probe = join(dir, `probe-${randomUUID()}`);
  await writeFile(probe, '');
  await rm(probe);
}

async function syncDirectory(dir: string): Promise<void> {
  const handle = await open(dir);
  try {
    await handle.sync();
  } catch (error) {
    // Some file systems cannot sync a directory.
    if (!['EINVAL', 'ENOTSUP', 'EPERM'].includes(codeOf(error))) throw error;
  } finally {
    await handle.close();
  }
}
