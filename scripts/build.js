// Builds dist/. `--no-types` leaves out index.d.ts; `--if-stale` does nothing if dist/ is current.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const SOURCES = ['apps', 'libs', 'scripts', 'package-lock.json', 'tsconfig.base.json'];

/** Changes whenever a file that goes into the build does. */
function fingerprint() {
  const hash = createHash('sha256');
  const visit = (path) => {
    const stat = fs.statSync(path, { throwIfNoEntry: false });
    if (stat?.isDirectory()) for (const name of fs.readdirSync(path)) visit(join(path, name));
    else if (stat && !path.endsWith('.test.ts')) hash.update(path + stat.size + stat.mtimeMs);
  };
  for (const source of SOURCES) visit(join(root, source));
  return hash.digest('hex');
}

/** A run that is under way never meets half a file. */
function emit(name, contents) {
  const draft = join(dist, `.${name}.${process.pid}`);
  fs.writeFileSync(draft, contents, { mode: name === 'cli.js' ? 0o755 : 0o644 });
  fs.renameSync(draft, join(dist, name));
}

async function buildJs() {
  const { bundle } = await import('./build/bundle.js');
  const { noticesFor } = await import('./build/notices.js');
  const results = await bundle(root);
  for (const app of fs.readdirSync(join(root, 'apps'))) {
    const script = join(root, 'apps', app, 'build.js');
    if (!fs.existsSync(script)) continue;
    const { default: buildAssets } = await import(pathToFileURL(script).href);
    results.push(...[(await buildAssets?.({ root, dist })) ?? []].flat());
  }
  const files = results.flatMap(({ outputFiles }) => outputFiles ?? []);
  for (const { path, contents } of files) emit(basename(path), contents);
  const current = new Set(files.map(({ path }) => basename(path)));
  for (const name of fs.readdirSync(dist)) {
    if (name.startsWith('chunk-') && !current.has(name)) fs.rmSync(join(dist, name));
  }
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}));
  emit('THIRD-PARTY-NOTICES.txt', noticesFor(root, inputs));
}

async function buildTypes() {
  emit('index.d.ts', (await import('./build/types.js')).bundleTypes(root));
}

async function step(name, perform) {
  const stamp = join(dist, `.built-${name}`);
  const now = fingerprint();
  const isCurrent = fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === now;
  if (isCurrent && process.argv.includes('--if-stale')) return;
  await perform();
  fs.writeFileSync(stamp, now);
}

fs.mkdirSync(dist, { recursive: true });
await step('js', buildJs);
if (!process.argv.includes('--no-types')) await step('types', buildTypes);
