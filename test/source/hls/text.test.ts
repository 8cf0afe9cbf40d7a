import { expect, it } from 'vitest';
import { HlsRig, listed, onDemand, packedSegment, playlist, variant } from '../../support/hls.js';
import { nextTask } from '../../support/player-rig.js';

/** The samples of the text track, loaded beside the sound. */
async function textSamplesOf(files) {
  const period = await new HlsRig(files).createPeriod();
  await period.prepare(0);
  const groups = ['text', 'audio'].map((type) => period.trackGroups.find((group) => group.type === type));
  const [text] = period.selectTracks(groups.map((group) => ({ group, trackIndices: [0] })));
  period.seekToUs(0);
  const samples = [];
  while (!text.isEnded) {
    await period.load({ playbackPositionUs: 0, playbackSpeed: 1 }).then(nextTask);
    for (let sample; (sample = text.peek()); text.advance()) {
      samples.push([sample.timeUs, sample.format.subsampleOffsetUs, Buffer.from(sample.data).toString()]);
    }
  }
  return samples;
}

it.each([
  ['MPEGTS:900000,LOCAL:00:00:00.000', 10_000, 0],
  ['LOCAL:00:01.000, MPEGTS:945000', 10_000, -500_000],
  ['MPEGTS:408,LOCAL:00:00:00.000', 95_443_000, 722_222],
  [undefined, 10_000, 0],
])('gives each WebVTT segment as a sample, timed by %s', async (map, firstStampMs, offsetUs) => {
  const cues = (second) =>
    `WEBVTT\n${map ? `X-TIMESTAMP-MAP=${map}\n` : ''}\n00:0${second}.000 --> 00:0${second}.500\nHello\n`;
  const samples = await textSamplesOf({
    'main.m3u8': playlist(
      '#EXT-X-MEDIA:TYPE=SUBTITLES,GROUP-ID="s",NAME="en",URI="text.m3u8"',
      variant('sound.m3u8', 1),
    ),
    'sound.m3u8': onDemand(listed([0, 1])),
    'text.m3u8': onDemand('#EXTINF:1,', '0.vtt', '#EXTINF:1,', '1.vtt'),
    '0.aac': packedSegment(0, { stampMs: firstStampMs }),
    '1.aac': packedSegment(1, { stampMs: firstStampMs + 1024 }),
    '0.vtt': cues(0),
    '1.vtt': cues(1),
  });
  expect(samples).toEqual([
    [0, offsetUs, cues(0)],
    [1_000_000, offsetUs, cues(1)],
  ]);
});
