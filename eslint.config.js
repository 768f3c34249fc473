import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import { join } from 'node:path';
import tseslint from 'typescript-eslint';

// Nx reads these as it loads. Each work tree keeps a graph of its own.
process.env.NX_WORKSPACE_ROOT_PATH = import.meta.dirname;
process.env.NX_WORKSPACE_DATA_DIRECTORY = join(import.meta.dirname, '.nx', 'workspace-data');
process.env.NX_DAEMON = 'false';
process.env.NX_ISOLATE_PLUGINS = 'false';
const { default: nx } = await import('@nx/eslint-plugin');
// With no project graph on disk, Nx skips its rule and lets every import through.
await (await import('@nx/devkit')).createProjectGraphAsync();

const TESTS = ['**/*.test.ts', 'test/**'];
const NO_IO = 'A protocol has no I/O, wall clock or randomness of its own: use its context.';

export default defineConfig(
  globalIgnores(['dist', 'runs', 'coverage', '.nx']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    name: 'source',
    files: ['{apps,libs}/**/*.{ts,tsx}'],
    ignores: TESTS,
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    name: 'the wall between nodes and the channel',
    files: ['{apps,libs}/**/*.{ts,tsx}'],
    ignores: TESTS,
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        {
          // Loading a library late is how the command starts quickly.
          checkDynamicDependenciesExceptions: ['@motebed/**'],
          // Nx counts the imports of tests, which may go anywhere, as part of a cycle.
          ignoredCircularDependencies: [['*', '*']],
          // One folder up at most never leaves a project.
          allow: [String.raw`^\.\.?/[\w/-]+(\.worker)?\.js$`],
          depConstraints: [
            { sourceTag: 'side:shared', onlyDependOnLibsWithTags: ['side:shared'] },
            { sourceTag: 'side:node', onlyDependOnLibsWithTags: ['side:node', 'side:shared'] },
            { sourceTag: 'side:channel', onlyDependOnLibsWithTags: ['*'] },
          ],
        },
      ],
    },
  },
  {
    name: 'protocols are pure',
    files: ['libs/protocols/**/*.ts'],
    ignores: TESTS,
    rules: {
      'no-restricted-globals': [
        'error',
        ...[
          ...['Date', 'performance', 'process', 'crypto', 'fetch', 'globalThis'],
          ...['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask'],
        ].map((name) => ({ name, message: NO_IO })),
      ],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: NO_IO }],
      'no-restricted-imports': [
        'error',
        {
          paths: builtinModules.map((name) => ({ name, message: NO_IO })),
          patterns: [{ regex: '^node:', message: NO_IO }],
        },
      ],
    },
  },
);
