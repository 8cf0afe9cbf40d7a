// `npm start` plays the bundled sample, and `npm start -- ARGS` runs the command with those arguments.
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';

// npm runs scripts in the package's folder, but paths are meant from where they were typed.
process.chdir(process.env.INIT_CWD ?? '.');
if (process.argv.length === 2) {
  process.argv.push('play', relative('.', fileURLToPath(new URL('../fixtures/media/sample.m4a', import.meta.url))));
}
await import('../dist/cli.js');
