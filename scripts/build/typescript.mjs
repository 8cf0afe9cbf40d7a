// Bundles each file at the top of src/ as an entry of the package.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { groupChunks } from './chunk-groups.mjs';

const OPTIONS = {
  entryPoints: ['src/*.ts'],
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  // Only what Node alone loads. A page without a bundler could not find a package by its name.
  external: ['node:*', 'commander', 'is-fullwidth-code-point', '@audio/speaker'],
  target: 'es2022',
};

const BUNDLED_PACKAGES = ['@noble/ciphers'];

const CHUNKS = {
  // What a player needs from the start.
  shared: [
    'src/portable.ts',
    'src/player/player-options.ts',
    'src/source/pipeline-parts.ts',
    'src/web/audio/index.ts',
    'src/web/web-parts.ts',
  ],
  // A first sound or a first picture may wait for these.
  standalones: [
    'src/source/hls/hls-media-source.ts',
    'src/source/hls/segments/create-decrypter.ts',
    'src/extractors/ts/ts-extractor.ts',
    'src/extractors/ts/rare-codecs.ts',
    'src/extractors/mp4/segment-extractor.ts',
    'src/extractors/mp4/mp4-extractor.ts',
    'src/extractors/mp3/mp3-extractor.ts',
    'src/renderers/video/video-playout.ts',
    'src/web/video/worker/remote-video-decoder.ts',
  ],
};

export async function buildBundles() {
  rmSync('dist/chunks', { recursive: true, force: true });
  const { metafile } = await build({ ...OPTIONS, metafile: true, write: false });
  await build({ ...OPTIONS, plugins: [groupChunks(metafile, CHUNKS)] });
  writeFileSync('dist/third-party-licences.txt', BUNDLED_PACKAGES.map(licenceOf).join('\n'));
}

function licenceOf(name) {
  return `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`;
}
