import { defineConfig } from 'vitest/config';

// The timeouts only end a hung test; no test measures time.
const patience = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'main', include: ['test/**/*.test.ts'], exclude: ['test/interop/**'], ...patience } },
      { test: { name: 'interop', include: ['test/interop/**/*.test.ts'], ...patience } },
    ],
  },
});
