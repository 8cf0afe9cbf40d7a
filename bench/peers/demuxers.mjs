// The demuxers that are written for one container.
import { EventEmitter } from 'node:events';
import { importSource } from './import-source.mjs';

/** Players feed these a segment at a time. This is a whole number of TS packets, and about 2 s of HD video. */
const SEGMENT_BYTES = 188 * 5000;

function* segmentsOf(bytes) {
  for (let start = 0; start < bytes.length; start += SEGMENT_BYTES) yield bytes.subarray(start, start + SEGMENT_BYTES);
}

/** Its demuxer alone, which it does not export, without the remuxer that follows in a player. */
export async function hlsJs(bytes) {
  globalThis.self = globalThis;
  const { default: Hls, TSDemuxer } = await importSource('hls.js/dist/hls.mjs', 'export { TSDemuxer };');
  const logger = Object.fromEntries(['trace', 'debug', 'log', 'info', 'warn', 'error'].map((name) => [name, () => {}]));
  const [typeSupported, chunk] = [{ mpeg: true, mp3: true, ac3: true }, { iframe: false }];
  return async () => {
    const demuxer = new TSDemuxer(new EventEmitter(), Hls.DefaultConfig, typeSupported, logger);
    demuxer.resetInitSegment(undefined, '', '', 0, null, chunk);
    let samples = 0;
    const take = ({ audioTrack, videoTrack }) => {
      // The last picture stays, since the next segment may add to it.
      samples +=
        audioTrack.samples.splice(0).length + videoTrack.samples.splice(0, videoTrack.samples.length - 1).length;
      return videoTrack.samples.length;
    };
    for (const segment of segmentsOf(bytes)) take(demuxer.demux(segment, 0, chunk));
    const heldCount = take(await demuxer.flush(0, chunk));
    return { samples: samples + heldCount };
  };
}

/** The stages of its transmuxer up to the samples. */
export async function muxJs(bytes) {
  const { mp2t, codecs } = (await import('mux.js')).default;
  return () => {
    const packets = new mp2t.TransportPacketStream();
    const elementary = packets.pipe(new mp2t.TransportParseStream()).pipe(new mp2t.ElementaryStream());
    let samples = 0;
    elementary.pipe(new codecs.Adts()).on('data', () => samples++);
    elementary.pipe(new codecs.h264.H264Stream()).on('data', ({ nalUnitType }) => {
      if (nalUnitType === 'access_unit_delimiter_rbsp') samples++;
    });
    for (const segment of segmentsOf(bytes)) packets.push(segment);
    packets.flush();
    return { samples };
  };
}

export async function mp4box(bytes) {
  const { createFile } = await import('mp4box');
  // What MP4BoxBuffer.fromArrayBuffer gives, without its copy.
  const buffer = Object.assign(bytes.buffer, { fileStart: 0 });
  return () => {
    const file = createFile(true);
    let samples = 0;
    file.onError = (_module, message) => {
      throw new Error(message);
    };
    file.onReady = ({ audioTracks, videoTracks }) => {
      for (const { id } of [...audioTracks, ...videoTracks]) file.setExtractionOptions(id);
      file.start();
    };
    file.onSamples = (id, _user, batch) => {
      samples += batch.length;
      file.releaseUsedSamples(id, batch.at(-1).number + 1);
    };
    file.appendBuffer(buffer, true);
    file.flush();
    return { samples };
  };
}
