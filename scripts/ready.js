// Installs and builds whatever is missing. One process does both, so that `npm start` begins sooner.
import './install.js';

if (!process.exitCode) {
  process.argv.push('--if-stale', '--no-types');
  await import('./build.js');
}
