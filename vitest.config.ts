import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { tsconfigPaths: true },
  test: { include: ['{apps,libs,test}/**/*.test.ts'], testTimeout: 120_000 },
});
