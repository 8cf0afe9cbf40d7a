// Bundles the default worker into a string, which loads under any bundler and from any origin.
import { mkdirSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const FOLDER = 'src/web/worker/generated';

export async function buildWorkerScript() {
  const { outputFiles } = await build({
    stdin: { contents: "import { serveEngine } from './worker.ts'; serveEngine();", resolveDir: 'src' },
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    write: false,
  });
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/script.ts`, `export default ${JSON.stringify(outputFiles[0].text)} as string;\n`);
}
