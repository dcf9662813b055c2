// Removes from dist/ what a moved or deleted source has left behind, which tsc never does. --all removes everything.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';

/** The compiler's notes, and the folder that the console's build makes afresh. */
const KEPT = /^(\..*tsbuildinfo|web)$/;

function prune(folder) {
  for (const entry of readdirSync(join('dist', folder), { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (KEPT.test(path)) continue;
    const source = entry.isDirectory() ? path : /^(.*)\.(js|d\.ts)$/.exec(path)?.[1].concat('.ts');
    if (source === undefined || !existsSync(source)) rmSync(join('dist', path), { recursive: true });
    else if (entry.isDirectory()) prune(path);
  }
}

if (process.argv.includes('--all')) rmSync('dist', { recursive: true, force: true });
else if (existsSync('dist')) prune('');
