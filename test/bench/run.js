// The stand-ins and emulators are TypeScript that the build leaves out, so Vite loads the benchmark.
import { fileURLToPath, URL } from 'node:url';
import { runnerImport } from 'vite';

await runnerImport(fileURLToPath(new URL('main.ts', import.meta.url)));
