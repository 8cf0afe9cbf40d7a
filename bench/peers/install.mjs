// The peers are large, so they are a package apart, installed when they are first needed.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const manifestIn = (folder) => new URL(`${folder}/package.json`, import.meta.url);
const read = (url) => (existsSync(url) ? JSON.parse(readFileSync(url, 'utf8')) : {});

/** Returns each package's version. */
export function installPeers() {
  const { dependencies } = read(manifestIn('.'));
  const isInstalled = ([name, version]) => read(manifestIn(`node_modules/${name}`)).version === version;
  if (!Object.entries(dependencies).every(isInstalled)) {
    console.error('Installing the peers (150 MB) in bench/peers');
    const options = { cwd: new URL('.', import.meta.url), stdio: ['ignore', process.stderr, process.stderr] };
    execSync('npm ci --prefix . --ignore-scripts --no-audit --no-fund', options);
  }
  return dependencies;
}
