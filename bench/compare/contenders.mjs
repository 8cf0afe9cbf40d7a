// Who can do which job. An adapter is `async (bytes, job) => pass`, where `pass()` does the whole job once and returns
// its counts: `samples` (and `bytes`, if it reads PCM) when extracting, `frames` of sound or `pictures` when decoding.

const extracts =
  (...containers) =>
  ({ work, container }) =>
    work === 'extract' && containers.includes(container);
const decodes =
  (mimeType, containers) =>
  ({ work, track, container }) =>
    work === 'decode' && track.mimeType === mimeType && containers.includes(container);
const either =
  (...tests) =>
  (job) =>
    tests.some((test) => test(job));
const always = () => true;

const MP4 = ['MP4', 'fragmented MP4'];
const MEDIABUNNY = [...MP4, 'Matroska', 'MPEG-TS', 'Ogg', 'MP3', 'ADTS', 'FLAC', 'WAV'];
const LIBAV = [...MP4, 'Matroska', 'Ogg', 'FLAC'];
const isBaseline = (job) => decodes('video/avc', MEDIABUNNY)(job) && /^avc\d\.42/.test(job.track.codecs);
const isMonoOrStereoOpus = (job) => decodes('audio/opus', MEDIABUNNY)(job) && job.track.channelCount <= 2;
const isAvcAndAacInTs = (job) =>
  extracts('MPEG-TS')(job) && job.mimeTypes.every((type) => ['video/avc', 'audio/mp4a-latm'].includes(type));

const peer = (name, file, adapter, canDo) => ({ name, role: 'peer', file: `../peers/${file}.mjs`, adapter, canDo });

/** Only peers are ranked. A `limit` shows what the machine can do. */
export const CONTENDERS = [
  { name: 'exowasm', role: 'ours', file: './exowasm.mjs', adapter: 'exowasm', canDo: always },
  peer('ffmpeg.wasm', 'ffmpeg-wasm', 'ffmpegWasm', always),
  peer('hls.js', 'demuxers', 'hlsJs', extracts('MPEG-TS')),
  peer('mux.js', 'demuxers', 'muxJs', isAvcAndAacInTs),
  peer('MP4Box.js', 'demuxers', 'mp4box', extracts(...MP4)),
  peer('Mediabunny', 'mediabunny', 'mediabunny', extracts(...MEDIABUNNY)),
  peer(
    'libav.js',
    'libav',
    'libav',
    either(extracts(...LIBAV), decodes('audio/opus', LIBAV), decodes('audio/flac', LIBAV)),
  ),
  peer('mpg123-decoder', 'audio-decoders', 'mpg123', decodes('audio/mpeg', ['MP3'])),
  peer('libFLAC', 'audio-decoders', 'flacFile', decodes('audio/flac', ['FLAC', 'Ogg'])),
  peer('Mediabunny + libFLAC', 'audio-decoders', 'flacPackets', decodes('audio/flac', MEDIABUNNY)),
  peer('libvorbis', 'audio-decoders', 'oggVorbis', decodes('audio/vorbis', ['Ogg'])),
  peer('ogg-opus-decoder', 'audio-decoders', 'oggOpus', decodes('audio/opus', ['Ogg'])),
  peer('Mediabunny + libopus', 'audio-decoders', 'opusPackets', isMonoOrStereoOpus),
  peer('Mediabunny + tinyh264', 'video-decoders', 'tinyH264', isBaseline),
  peer('Mediabunny + h264decoder', 'video-decoders', 'h264Decoder', isBaseline),
  {
    name: 'native ffmpeg',
    role: 'limit',
    file: './limits.mjs',
    adapter: 'nativeFfmpeg',
    canDo: (job) => job.hasFfmpeg,
  },
  { name: 'memcpy', role: 'limit', file: './limits.mjs', adapter: 'memcpy', canDo: ({ work }) => work === 'extract' },
];
