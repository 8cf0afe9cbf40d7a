// The wasm-audio-decoders family. Each is fed in pieces, so that it need not hold the whole sound.
import { readTrack } from './mediabunny.mjs';

const PIECE_BYTES = 64 * 1024;
const PIECE_PACKETS = 64;

async function withDecoder(decoder, use) {
  await decoder.ready;
  let frames = 0;
  await use(({ samplesDecoded }) => (frames += samplesDecoded));
  decoder.free();
  return { frames };
}

const ofFile = (packageName, className) => async (bytes) => {
  const { [className]: Decoder } = await import(packageName);
  return () => {
    const decoder = new Decoder();
    return withDecoder(decoder, async (count) => {
      for (let at = 0; at < bytes.length; at += PIECE_BYTES)
        count(await decoder.decode(bytes.subarray(at, at + PIECE_BYTES)));
      if (decoder.flush) count(await decoder.flush());
    });
  };
};

const ofPackets = (packageName, className) => async (bytes) => {
  const { [className]: Decoder } = await import(packageName);
  return async () => {
    const { config, packets } = await readTrack(bytes, 'audio');
    const decoder = new Decoder({ channels: config.numberOfChannels, coupledStreamCount: config.numberOfChannels - 1 });
    return withDecoder(decoder, async (count) => {
      for (let at = 0; at < packets.length; at += PIECE_PACKETS)
        count(await decoder.decodeFrames(packets.slice(at, at + PIECE_PACKETS)));
    });
  };
};

export const mpg123 = ofFile('mpg123-decoder', 'MPEGDecoder');
export const flacFile = ofFile('@wasm-audio-decoders/flac', 'FLACDecoder');
export const oggVorbis = ofFile('@wasm-audio-decoders/ogg-vorbis', 'OggVorbisDecoder');
export const oggOpus = ofFile('ogg-opus-decoder', 'OggOpusDecoder');
export const flacPackets = ofPackets('@wasm-audio-decoders/flac', 'FLACDecoder');
export const opusPackets = ofPackets('opus-decoder', 'OpusDecoder');
