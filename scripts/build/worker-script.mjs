// Bundles each worker into a string, which loads under any bundler and from any origin.
import { mkdirSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const FOLDER = 'src/web/worker/generated';
const ENTRIES = {
  script: "import { serveEngine } from './worker.ts'; serveEngine();",
  'h264-script': `
    import { h264Decoder } from './decoders/video/h264-decoder.ts';
    import { serveDecoders } from './web/video/worker/decoder-server.ts';
    serveDecoders(globalThis, h264Decoder());`,
};

export async function buildWorkerScript() {
  mkdirSync(FOLDER, { recursive: true });
  for (const [name, contents] of Object.entries(ENTRIES)) {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: 'src' },
      bundle: true,
      minify: true,
      format: 'iife',
      target: 'es2022',
      write: false,
    });
    writeFileSync(`${FOLDER}/${name}.ts`, `export default ${JSON.stringify(outputFiles[0].text)} as string;\n`);
  }
}
