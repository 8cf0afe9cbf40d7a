// Installs and builds what is missing, so that `npm start` and `npm test` work in a fresh clone.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// Standard output is left to the command that follows.
const stdio = ['ignore', process.stderr, process.stderr];

if (!existsSync('node_modules/assemblyscript')) {
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { stdio });
}
execFileSync(process.execPath, ['scripts/build.mjs', '--no-types'], { stdio });
