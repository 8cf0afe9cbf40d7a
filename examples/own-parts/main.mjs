// Plays files from a tar archive through four parts of our own, and writes the sound as mono floats at 8 kHz.
// node examples/own-parts/main.mjs ARCHIVE.tar START_MS NAME... > SOUND.f32
import { readFileSync } from 'node:fs';
import { createPlayer, defaultDecoders, defaultExtractors, PullAudioOutput } from 'exowasm';
import { auExtractor } from './au-extractor.mjs';
import { muLawDecoder } from './mu-law-decoder.mjs';
import { Muffler } from './muffler.mjs';
import { TarSource } from './tar-source.mjs';

const [archivePath, startMs, ...names] = process.argv.slice(2);
const archive = readFileSync(archivePath);
const audioOutput = new PullAudioOutput({ sampleRate: 8000, channelCount: 1 });
const player = createPlayer({
  dataSourceFactory: () => new TarSource(archive),
  extractors: [auExtractor, ...defaultExtractors()],
  decoders: [muLawDecoder, ...defaultDecoders()],
  audioProcessors: [new Muffler(500)],
  audioOutput,
});
player.setMediaItems(names, 0, Number(startMs));
player.prepare();
player.play();

try {
  for await (const { planes } of audioOutput) process.stdout.write(new Uint8Array(planes[0].slice().buffer));
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
} finally {
  player.release();
}
