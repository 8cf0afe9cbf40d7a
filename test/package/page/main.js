// Plays something through each kind of part that loads later: a stream, pictures, a cipher and a worker.
import { createPlayer, createWorkerPlayer, h264Decoder, defaultDecoders, Player } from 'exowasm';

const ENCRYPTED = { uri: '/media/mp4/encrypted.mp4', drm: { clearKeys: { ['ab'.repeat(16)]: '01'.repeat(16) } } };

function play(player, item) {
  return new Promise((resolve) => {
    player.addListener({
      onPlaybackStateChanged: (state) => state === Player.STATE_ENDED && resolve('ended'),
      onPlayerError: (error) => resolve(error.message),
    });
    player.setMediaItems([item]);
    player.setPlaybackSpeed(4);
    player.prepare();
    player.play();
  }).finally(() => player.release());
}

async function playAll() {
  const violations = [];
  document.addEventListener('securitypolicyviolation', ({ violatedDirective }) => violations.push(violatedDirective));
  let hasPictures = false;
  const videoOutput = { render: () => (hasPictures = true) };
  const decoders = [h264Decoder(), ...defaultDecoders()];
  const outcomes = await Promise.all([
    play(createPlayer({ videoOutput, decoders }), '/media/hls/muxed.m3u8'),
    play(createPlayer(), ENCRYPTED),
    play(createWorkerPlayer(), '/media/sample.m4a'),
  ]);
  return { outcomes, hasPictures, violations };
}

globalThis.result = playAll();
