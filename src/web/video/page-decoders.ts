import type { DecoderFactory } from '../../decoders/decoder-choice.js';
import { defaultDecoders as portableDecoders } from '../../decoders/default-decoders.js';
import type { VideoDecoderFactory } from '../../decoders/video/video-decoder.js';

/** Every decoder, in the order in which they are asked. On a page, our H.264 decoder works in a Worker. */
export function defaultDecoders(): DecoderFactory[] {
  const isPage = 'document' in globalThis && 'Worker' in globalThis;
  return portableDecoders().map((factory) =>
    isPage && factory.type === 'video' && factory.name === 'h264' ? inWorker(factory) : factory,
  );
}

function inWorker(local: VideoDecoderFactory): VideoDecoderFactory {
  let hasWorker = true;
  return {
    ...local,
    async create(format, listener) {
      try {
        if (hasWorker)
          return await (await import('./worker/remote-video-decoder.js')).RemoteVideoDecoder.create(format, listener);
      } catch {
        hasWorker = false; // The page's policy may forbid it. Any other cause comes up again below.
      }
      return local.create(format, listener);
    },
  };
}
