import { execFile } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const HERE = dirname(fileURLToPath(import.meta.url));
const CACHE = join(HERE, '../../node_modules/.cache/lcdhub');
const HEADERS = ['devices.h', 'drain.h', 'monotonic.h'];

/** Compiles a C file of this folder, unless the same source has been compiled before. Gives the result's path. */
export async function compile(name: string, flags: string[] = [], compiler = 'cc') {
  const hash = createHash('sha256').update([process.arch, compiler, ...flags].join(' '));
  for (const file of [`${name}.c`, ...HEADERS]) hash.update(await readFile(join(HERE, file)));
  const output = join(CACHE, `${name}-${hash.digest('hex').slice(0, 16)}`);
  if (existsSync(output)) return output;

  // Test files run in parallel: each builds its own copy, and the rename puts a whole one in place.
  const partial = `${output}.${randomUUID()}`;
  await mkdir(CACHE, { recursive: true });
  await promisify(execFile)(compiler, ['-O2', '-Wall', '-o', partial, join(HERE, `${name}.c`), ...flags]);
  await rename(partial, output);
  return output;
}

/** The variables that put preload.c into a child process. One for another processor needs a cross-compiler. */
export async function preloadEnv(compiler = 'cc'): Promise<Record<string, string>> {
  const library = await compile('preload', ['-shared', '-fPIC', '-pthread', '-ldl'], compiler);
  return {
    // LD_PRELOAD splits at spaces, which a checkout's path may have.
    LD_PRELOAD: basename(library),
    LD_LIBRARY_PATH: [CACHE, process.env.LD_LIBRARY_PATH].filter(Boolean).join(':'),
    // Through io_uring, Node would open files without the C library.
    UV_USE_IO_URING: '0',
  };
}
