// Bundles the AudioWorklet's processor into a string, so that a page has no file to host.
import { mkdirSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const FOLDER = 'src/web/audio';

export async function buildWorklet() {
  const { outputFiles } = await build({
    entryPoints: [`${FOLDER}/worklet/processor.ts`],
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    write: false,
  });
  mkdirSync(`${FOLDER}/generated`, { recursive: true });
  writeFileSync(
    `${FOLDER}/generated/processor.ts`,
    `export default ${JSON.stringify(outputFiles[0].text)} as string;\n`,
  );
}
