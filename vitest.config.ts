import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// The timeouts only end a hung test; no test measures time.
const patience = { testTimeout: 120_000, hookTimeout: 120_000 };
/** These replace modules, so each needs a fresh set. */
const mocking = ['test/store/store.test.ts', 'test/mqtt/config.test.ts'];

export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    projects: [
      {
        // Loading the daemon takes longer than most files' tests, so a worker loads it once.
        test: {
          name: 'main',
          include: ['test/**/*.test.ts'],
          exclude: ['test/interop/**', ...mocking],
          isolate: false,
          // Node reads that file at every start, and these tests start it hundreds of times.
          env: { NODE_EXTRA_CA_CERTS: '' },
          ...patience,
        },
      },
      { test: { name: 'mocking', include: mocking, ...patience } },
      {
        test: {
          name: 'interop',
          include: ['test/interop/**/*.test.ts'],
          fileParallelism: false,
          ...patience,
        },
      },
    ],
  },
});
