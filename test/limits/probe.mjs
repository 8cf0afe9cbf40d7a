// Takes one input as a user would, in a process of its own, and prints what came of it: node probe.mjs WAY URI [SUBTITLES]
import { readFileSync } from 'node:fs';
import { createPlayer, openMedia, PullAudioOutput, SelectionFlag } from 'exowasm';

const [way, uri, subtitles] = process.argv.slice(2);

const streamOf = (path) => new Blob([readFileSync(path)]).stream();

const WAYS = {
  async open() {
    const media = await openMedia(uri);
    return { entryCount: media.metadata.entries?.length ?? 0, chapterCount: media.metadata.chapters?.length ?? 0 };
  },
  read: async (input = uri) => (await openMedia(input)).readSamples(() => {}),
  readStream: () => WAYS.read(streamOf(uri)),
  async decodeVideo() {
    for await (const picture of (await openMedia(uri)).decodeVideo()) void picture;
  },
  playStream: () => WAYS.play(streamOf(uri)),
  async play(input = uri) {
    const audioOutput = new PullAudioOutput({ sampleRate: 8000, channelCount: 1 });
    const player = createPlayer({ audioOutput });
    player.addListener({ onTrackError: report });
    player.setMediaItem({
      uri: input,
      subtitles: subtitles ? [{ uri: subtitles, selectionFlags: SelectionFlag.DEFAULT }] : [],
    });
    player.prepare();
    player.play();
    for await (const chunk of audioOutput) void chunk;
  },
};

/** On Linux, `maxRSS` starts at that of the parent. */
function peakRssKib() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
}

/** A buffer that is never written to is not resident, so `external` counts too. */
function report(outcome) {
  const externalMib = process.memoryUsage().external / 2 ** 20;
  const usedMib = Math.max(peakRssKib() / 1024, externalMib);
  console.log(JSON.stringify({ ...outcome, message: outcome?.message, usedMib, externalMib }));
  process.exit();
}

await WAYS[way]().then(report, report);
