import {
  createMediaSource,
  ErrorCode,
  MergingMediaSource,
  Player,
  SelectionFlag,
  SingleSampleMediaSource,
} from 'exowasm';
import { describe, expect, it } from 'vitest';
import { PlayerRig } from '../../support/player-rig.js';
import { createOverChannel } from '../../support/worker-rig.js';

const stamp = (ms) => new Date(ms).toISOString().slice(11, 23).replace('.', ',');
const srt = (...cues) =>
  new TextEncoder().encode(
    cues.map(([a, b, text], i) => `${i + 1}\n${stamp(a)} --> ${stamp(b)}\n${text}\n`).join('\n'),
  );

const FILE = srt([100, 400, 'one'], [300, 600, 'two'], [700, 710, 'brief'], [5000, 9000, 'long']);
const shownFile = (uri) => ({ uri, selectionFlags: SelectionFlag.DEFAULT });
const item = (uri, more?) => ({ uri, subtitles: [shownFile('s.srt')], ...more });
const textOf = ({ cues }) => cues.map(({ text }) => text).join('+');
const changesOf = (rig) => rig.callsOf('onCues').map(([group]) => [group.presentationTimeUs / 1000, textOf(group)]);

function rigWithFile(options?) {
  const rig = new PlayerRig(options);
  rig.data.resources.set('s.srt', FILE);
  return rig;
}

const shows = (rig, text) => rig.until(() => textOf(rig.player.getCurrentCues()) === text);

async function iterate(rig, contents) {
  await rig.start(contents);
  let frameCount = 0;
  for await (const { planes } of rig.output) frameCount += planes[0].length;
  await rig.settle();
  return frameCount;
}

describe.each([
  ['on this thread', undefined],
  ['in a worker', createOverChannel],
])('cues %s', (_, create) => {
  it('change when their time is heard, and are right after a seek', async () => {
    const rig = await rigWithFile({ create }).start([{ uri: 'l', subtitles: [shownFile(new Blob([FILE]))] }]);
    await rig.pull(99);
    expect(rig.callsOf('onCues')).toEqual([]);
    await rig.pull(1);
    await shows(rig, 'one');
    await rig.pull(200);
    await shows(rig, 'one+two');

    rig.player.pause();
    rig.player.seekTo(8000);
    await shows(rig, 'long');
    rig.player.seekTo(500);
    await shows(rig, 'two');
    rig.player.stop();
    await shows(rig, '');
    expect(rig.player.isCommandAvailable(Player.COMMAND_GET_TEXT)).toBe(true);
  });

  it('come from a file that is added during playback, which goes on from the same frame', async () => {
    const clip = { clipping: { endPositionMs: 10_000 } };
    const rig = await rigWithFile({ create }).start([{ uri: 'l', ...clip }, 'a']);
    await rig.pull(500);
    rig.takeEventNames();
    rig.player.replaceMediaItem(0, item('l', clip));
    await shows(rig, 'two');

    expect(await rig.hear(100)).toEqual(['l 500-600']);
    expect(rig.callsOf('onPositionDiscontinuity')).toEqual([]);
    expect(rig.transitions).toEqual([]);
    expect(rig.data.requests.filter(({ uri, position }) => uri === 'l' && position === 0)).toHaveLength(1);
  });

  it('come from a file that is added before its item is prepared', async () => {
    const rig = rigWithFile({ create });
    rig.player.setMediaItem('l', 500);
    rig.player.replaceMediaItem(0, item('l'));
    rig.player.prepare();
    await shows(rig, 'two');

    expect(rig.player.getCurrentTracks().groups.map(({ type }) => type)).toEqual(['audio', 'text']);
  });

  it('follow the offset at once, without a break in the sound', async () => {
    const rig = await rigWithFile({ create }).start([item('l')]);
    await rig.pull(500);
    await shows(rig, 'two');
    rig.player.setSubtitleOffsetMs(350);
    await shows(rig, 'one');
    rig.player.setSubtitleOffsetMs(-5000);
    await shows(rig, 'long');

    expect(await rig.hear(100)).toEqual(['l 500-600']);
    expect(() => rig.player.setSubtitleOffsetMs(NaN)).toThrow(RangeError);
  });
});

describe('offline', () => {
  const CHANGES = [
    [100, 'one'],
    [300, 'one+two'],
    [400, 'two'],
    [600, ''],
    [700, 'brief'],
    [710, ''],
  ];

  it('no cue is skipped, though the file comes after all the sound', async () => {
    const rig = rigWithFile({ data: { delayUs: (uri) => (uri === 's.srt' ? 500_000 : 0) } });
    await iterate(rig, [item('a'), item('b')]);
    await rig.until(() => rig.player.getPlaybackState() === Player.STATE_ENDED);

    expect(changesOf(rig)).toEqual([...CHANGES, ...CHANGES]);
  });

  it('a clip shows the cues of its part of the media', async () => {
    const rig = rigWithFile();
    await iterate(rig, [item('a', { clipping: { startPositionMs: 350, endPositionMs: 700 } })]);

    expect(changesOf(rig)).toEqual([[350, 'one+two'], ...CHANGES.slice(2, 4)]);
  });

  it('a SingleSampleMediaSource merges with other media', async () => {
    const rig = rigWithFile();
    const source = new MergingMediaSource([createMediaSource('a'), new SingleSampleMediaSource(shownFile('s.srt'))]);

    expect(await iterate(rig, [source])).toBe(1000);
    expect(changesOf(rig)).toEqual(CHANGES);
  });

  it('a file that does not come is waited for only so long', async () => {
    const rig = rigWithFile({ data: { delayUs: (uri) => (uri === 's.srt' ? 3600e6 : 0) } });

    expect(await iterate(rig, [item('a')])).toBe(1000);
  });
});

describe('a subtitle file', () => {
  it('is listed, and loads only once it is selected', async () => {
    const rig = await rigWithFile().start([{ uri: 'l', subtitles: [{ uri: 's.srt', language: 'fr', label: 'Vo' }] }]);
    await rig.pull(200);
    expect(rig.player.getCurrentTracks().groups[1]).toMatchObject({
      formats: [{ language: 'fr', label: 'Vo' }],
      selected: [false],
    });
    expect(rig.data.requests.map(({ uri }) => uri)).not.toContain('s.srt');

    rig.player.setTrackSelectionParameters({ preferredTextLanguages: ['fr'] });
    await shows(rig, 'one');
    rig.player.setTrackSelectionParameters({ disabledTrackTypes: ['text'] });
    await shows(rig, '');
    expect(await rig.hear(100)).toEqual(['l 200-300']);
  });

  it('that is slow holds nothing up, and shows when it comes', async () => {
    const rig = rigWithFile({ data: { delayUs: (uri) => (uri === 's.srt' ? 100e6 : 0) } });
    rig.output.read([new Float32Array(1)]);
    await rig.start([item('a')]);
    expect(await rig.hear(200)).toEqual(['a 0-200']);
    expect(rig.clock.nowUs()).toBeLessThan(1e6);

    for (let step = 0; step < 4; step++) await rig.settle().then(() => rig.clock.advanceUs(100e6));
    await shows(rig, 'one');
  });

  it.each([
    ['missing', 'gone.srt', /^gone\.srt/],
    ['no subtitles', 'b', /subtitle/],
  ])('that is %s is reported once, and the sound plays', async (_, uri, message) => {
    const rig = rigWithFile();

    expect(await iterate(rig, [{ uri: 'a', subtitles: [shownFile(uri)] }])).toBe(1000);
    expect(rig.callsOf('onTrackError')).toMatchObject([[{ message: expect.stringMatching(message) }]]);
    expect(rig.callsOf('onTrackError')[0][0].errorCode).not.toBe(ErrorCode.UNSPECIFIED);
    expect(rig.player.getPlayerError()).toBeUndefined();
  });

  it.each([['s.srt'], [['s.srt']], [[{}]], [[{ uri: 's.srt', language: 7 }]]])('is refused as %j', (subtitles) => {
    expect(() => new PlayerRig().player.setMediaItem({ uri: 'a', subtitles })).toThrow(TypeError);
  });
});
