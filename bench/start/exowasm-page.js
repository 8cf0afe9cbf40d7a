import { CanvasVideoOutput, createPlayer, WebAudioOutput } from 'exowasm';

export function setUp({ tap, hasVideo, fail }) {
  const canvas = hasVideo && document.body.appendChild(document.createElement('canvas'));
  const videoOutput = canvas ? new CanvasVideoOutput({ canvas }) : undefined;
  let player;
  const load = (url) => {
    player = createPlayer({ audioOutput: new WebAudioOutput({ destination: tap }), videoOutput });
    player.addListener({ onPlayerError: fail });
    player.setMediaItems([url]);
    player.prepare();
  };
  return { load, play: () => player.play(), release: () => player.release() };
}
