// Plays the clip of flashes and beeps, and measures how far apart they come.
import { createPlayer, defaultDecoders, Player, WebAudioOutput } from '/dist/index.js';
import { createOutput } from './pictures.js';

const CLIP = 'media/canvas/flashes.mp4';

/** For the start, after a seek and after a join: by how many milliseconds each flash was later than its own beep. */
export async function measureSync({ usesWebCodecs }) {
  const context = new AudioContext({ sampleRate: 48000 });
  await context.audioWorklet.addModule('beep-detector.js');
  const detector = new AudioWorkletNode(context, 'beep-detector');
  detector.connect(context.destination);
  const beeps = [];
  detector.port.onmessage = ({ data }) => beeps.push({ seconds: data.seconds, number: Math.round(data.hertz / 500) });

  const legs = [[]];
  const { output } = createOutput('2d');
  function render(picture) {
    output.render(picture);
    const number = 1 + Math.round((picture.planes[0][0] - 100) / 24);
    const { contextTime, performanceTime } = context.getOutputTimestamp();
    if (number > 0) legs.at(-1).push({ number, seconds: contextTime + (performance.now() - performanceTime) / 1000 });
    if (legs.length === 1 && picture.timeUs >= 2_400_000) player.seekTo(550);
  }
  const player = createPlayer({
    audioOutput: new WebAudioOutput({ context, destination: detector }),
    videoOutput: { render },
    decoders: defaultDecoders().filter(
      ({ type, name }) => type === 'audio' || (name === 'WebCodecs') === usesWebCodecs,
    ),
  });
  await new Promise((resolve, reject) => {
    player.addListener({
      onPositionDiscontinuity: () => legs.push([]),
      onPlaybackStateChanged: (state) => state === Player.STATE_ENDED && resolve(),
      onPlayerError: reject,
      onTrackError: reject,
    });
    player.setMediaItems([CLIP, CLIP]);
    player.prepare();
    player.play();
  });
  player.release();

  function latenessMs(flash) {
    const gaps = beeps.filter(({ number }) => number === flash.number).map(({ seconds }) => flash.seconds - seconds);
    return Math.round(1000 * (gaps.sort((a, b) => Math.abs(a) - Math.abs(b))[0] ?? Infinity));
  }
  return legs.map((flashes) => flashes.map(latenessMs));
}
