import { defineConfig } from 'vitest/config';

export default defineConfig({
  // By default one core would be left idle.
  test: { maxWorkers: '100%', include: ['test/**/*.test.ts'], testTimeout: 60_000, hookTimeout: 60_000 },
});
