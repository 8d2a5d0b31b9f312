import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Most of the time goes in waiting on servers, so more workers than cores still help.
  test: { include: ['test/**/*.test.ts'], maxWorkers: 3, testTimeout: 300_000, hookTimeout: 120_000 },
});
