// Figures and formats as people read them.

export const UNKNOWN = '–';
const PREFIXES = ['', 'k', 'M', 'G'];
const CODEC_NAMES = { avc: 'H.264', 'mp4a-latm': 'AAC', mpeg: 'MP3', opus: 'Opus', vorbis: 'Vorbis', raw: 'PCM' };

export const formatCount = (count) => count.toLocaleString('en');
export const formatRounded = (value) => formatCount(Number(value.toPrecision(3)));
export const formatSize = (sizeBytes) => withPrefix(sizeBytes, 'B');
export const formatBitrate = (bitrate) => withPrefix(bitrate, 'bit/s');
export const joinFacts = (...facts) => facts.filter(Boolean).join(' · ');

function withPrefix(value, unit) {
  if (value === undefined) return UNKNOWN;
  const power = Math.min(Math.floor(Math.log10(Math.max(1, value)) / 3), PREFIXES.length - 1);
  return `${formatRounded(value / 1000 ** power)} ${PREFIXES[power]}${unit}`;
}

/** Such as 1:02:03, or with one decimal 2:03.4. */
export function formatTime(timeMs, decimals = 0) {
  if (!Number.isFinite(timeMs)) return UNKNOWN;
  const [whole, fraction] = (Math.abs(timeMs) / 1000).toFixed(decimals).split('.');
  const pad = (value) => String(value % 60).padStart(2, '0');
  const minutes = Math.floor(whole / 60);
  const head = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${pad(minutes)}`;
  return `${timeMs < 0 ? '−' : ''}${head}:${pad(whole)}${fraction ? `.${fraction}` : ''}`;
}

export function nameOfCodec({ sampleMimeType = '' }) {
  const subtype = sampleMimeType.split('/').at(-1);
  return Object.hasOwn(CODEC_NAMES, subtype)
    ? CODEC_NAMES[subtype]
    : subtype.replace(/^x-(vnd\.on2\.)?/, '').toUpperCase();
}

/** Of a file or a URL. */
export const nameOfInput = (input) => input.name ?? (input.split(/[?#]/)[0].split('/').at(-1) || input);
