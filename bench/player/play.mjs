// The ways in which sound is taken. Each returns the frames that it got.
import { setImmediate, setTimeout } from 'node:timers/promises';
import { createPlayer, openMedia, Player, PullAudioOutput } from 'exowasm';

/** As in the audio callback of a game engine. */
const READ_FRAMES = 512;
const TIMER_MS = 10;

export async function decode({ uri }) {
  const media = await openMedia(uri);
  let frameCount = 0;
  for await (const { planes } of media.decodeAudio()) frameCount += planes[0].length;
  media.close();
  return frameCount;
}

/** `onFrames` is told the count so far. */
export async function iterate({ onFrames, ...options }) {
  const { player, audioOutput } = start(options);
  let frameCount = 0;
  for await (const { planes } of audioOutput) {
    frameCount += planes[0].length;
    onFrames?.(frameCount);
  }
  player.release();
  return frameCount;
}

/** Lets the player have a turn after `turnMs` of sound, or sooner if the output is dry. */
export async function read({ onFrames, turnMs = Infinity, ...options }) {
  const { player, audioOutput } = start(options);
  const planes = [new Float32Array(READ_FRAMES), new Float32Array(READ_FRAMES)];
  const readsPerTurn = Math.ceil((turnMs * options.sampleRate) / 1000 / READ_FRAMES);
  let frameCount = 0;
  while (player.getPlaybackState() !== Player.STATE_ENDED) {
    if (player.getPlayerError()) throw player.getPlayerError();
    const takenFrames = take(audioOutput, planes, readsPerTurn);
    frameCount += takenFrames;
    onFrames?.(frameCount);
    // Spinning while a file is read would count as the player's work.
    await (takenFrames > 0 ? setImmediate() : setTimeout(1));
  }
  player.release();
  return frameCount;
}

/** Reads on a timer, as a device does, for so many seconds. */
export async function listen({ onFrames, listenSeconds, ...options }) {
  const { player, audioOutput } = start(options);
  const planes = [new Float32Array(READ_FRAMES), new Float32Array(READ_FRAMES)];
  const startMs = performance.now();
  let frameCount = 0;
  while (frameCount < listenSeconds * options.sampleRate) {
    if (player.getPlayerError()) throw player.getPlayerError();
    const dueFrames = ((performance.now() - startMs) * options.sampleRate) / 1000 - frameCount;
    frameCount += take(audioOutput, planes, dueFrames / READ_FRAMES);
    onFrames?.(frameCount);
    await setTimeout(TIMER_MS);
  }
  player.release();
  return frameCount;
}

function take(audioOutput, planes, maxReads) {
  let frameCount = 0;
  for (let i = 0, count; i < maxReads && (count = audioOutput.read(planes)); i++) frameCount += count;
  return frameCount;
}

function start({ uri, sampleRate, bufferMs }) {
  const audioOutput = new PullAudioOutput({ sampleRate, channelCount: 2, bufferMs });
  const player = createPlayer({ audioOutput });
  player.setMediaItem(uri);
  player.prepare();
  player.play();
  return { player, audioOutput };
}
