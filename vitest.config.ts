import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

/** The paths of tsconfig.base.json, which Vite would not apply to test files. */
function resolveLibrary(id: string): string | undefined {
  const name = /^@motebed\/(.+)$/.exec(id)?.[1];
  if (name === undefined) return undefined;
  return ['libs', 'libs/protocols']
    .map((folder) => join(import.meta.dirname, folder, name, 'src/index.ts'))
    .find((file) => existsSync(file));
}

export default defineConfig({
  plugins: [{ name: 'motebed-libraries', enforce: 'pre', resolveId: resolveLibrary }],
  test: {
    include: ['{apps,libs,test,examples}/**/*.test.ts'],
    exclude: ['**/node_modules/**', 'test/containers/**', 'test/package/**'],
    globalSetup: ['test/support/build.ts', 'test/support/containers-notice.ts'],
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
