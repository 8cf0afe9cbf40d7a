import type { VideoDecoder, VideoDecoderFactory } from '../../../decoders/video/video-decoder.js';
import { ErrorCode, toPlaybackError } from '../../../model/errors.js';
import type { Format } from '../../../model/format.js';
import { type Endpoint, listenTo, postTo } from '../../../player/remote/endpoint.js';
import { errorToData } from '../../../player/remote/error-data.js';
import type { Addressed, DecoderReply, DecoderRequest } from './messages.js';

/** The Worker's side. The decoders of `factory` must do their work within their calls. */
export function serveDecoders(endpoint: Endpoint, factory: VideoDecoderFactory): void {
  const sessions = new Map<number, { decoder: VideoDecoder; format: Format }>();
  let reply: DecoderReply;
  const listener = {
    onProgress() {},
    onCorruptSample: (error: unknown) => void reply.corruptSamples.push(errorToData(error)),
  };

  async function obey(request: Addressed<DecoderRequest>): Promise<void> {
    if (request.type === 'create') {
      const { decoderId, format } = request;
      sessions.set(decoderId, { decoder: await factory.create(format, listener), format });
    }
    const session = sessions.get(request.decoderId);
    if (!session) return;
    const { decoder, format } = session;
    if (request.type === 'release') return release(request.decoderId);
    if (request.type === 'end') decoder.end();
    if (request.type === 'write') {
      const { timeUs, flags, data } = request;
      decoder.write({ timeUs, flags, data, format, trimStartFrames: 0, trimEndFrames: 0, encryptionData: undefined });
    }
    for (let picture; (picture = decoder.read());) {
      reply.pictures.push({
        ...picture,
        planes: picture.planes.map((plane) => plane.slice()),
        strides: [...picture.strides],
      });
    }
  }

  function release(decoderId: number): void {
    sessions.get(decoderId)?.decoder.release();
    sessions.delete(decoderId);
  }

  async function answer(request: Addressed<DecoderRequest>): Promise<void> {
    const { type, decoderId } = request;
    reply = { pictures: [], corruptSamples: [] };
    try {
      await obey(request);
    } catch (thrown) {
      const errorCode = type === 'create' ? ErrorCode.DECODER_INIT_FAILED : ErrorCode.DECODING_FAILED;
      reply.error = errorToData(toPlaybackError(thrown, errorCode));
      release(decoderId);
    }
    const buffers = reply.pictures.flatMap(({ planes }) => planes.map(({ buffer }) => buffer));
    if (type !== 'release') postTo(endpoint, { ...reply, decoderId }, buffers);
  }

  let answered = Promise.resolve();
  listenTo<Addressed<DecoderRequest>>(endpoint, {
    onMessage: (request) => void (answered = answered.then(() => answer(request))),
  });
}
