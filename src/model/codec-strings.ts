// Codec strings as manifests give them: RFC 6381, with the sample entries of the MP4 registration authority.
import type { TrackType } from './format.js';
import { MimeType } from './mime-types.js';

export interface Codec {
  /** One entry of the list, such as `mp4a.40.2`. */
  readonly codec: string;
  readonly type: TrackType;
  readonly sampleMimeType: string;
}

type Row = readonly [pattern: RegExp, type: TrackType, sampleMimeType: string];

/** The first match counts. After `mp4a` comes an object type indication in hexadecimal (ISO/IEC 14496-1 table 5). */
const CODECS: readonly Row[] = [
  [/^avc[1-4]\b/, 'video', MimeType.VIDEO_H264],
  [/^(hev1|hvc1)\b/, 'video', MimeType.VIDEO_H265],
  [/^(dvav|dva1|dvhe|dvh1|dav1)\b/, 'video', MimeType.VIDEO_DOLBY_VISION],
  [/^av01\b/, 'video', MimeType.VIDEO_AV1],
  [/^vp0?8\b/, 'video', MimeType.VIDEO_VP8],
  [/^vp0?9\b/, 'video', MimeType.VIDEO_VP9],
  [/^(mp2v|mp4v\.6[0-5])\b/, 'video', MimeType.VIDEO_MPEG2],
  [/^mp4v\b/, 'video', MimeType.VIDEO_MP4V],
  [/^(vvc1|vvi1)\b/, 'video', MimeType.VIDEO_UNKNOWN],
  [/^(mp3|mp4a\.(69|6b|40\.34))\b/, 'audio', MimeType.AUDIO_MPEG],
  [/^mp4a\.40\.32\b/, 'audio', MimeType.AUDIO_MPEG_L1],
  [/^mp4a\.40\.33\b/, 'audio', MimeType.AUDIO_MPEG_L2],
  [/^(ac-3|dac3|mp4a\.a5)\b/, 'audio', MimeType.AUDIO_AC3],
  [/^(ec-3|dec3|mp4a\.a6)\b/, 'audio', MimeType.AUDIO_E_AC3],
  [/^ec\+3\b/, 'audio', MimeType.AUDIO_E_AC3_JOC],
  [/^(ac-4|dac4|mp4a\.ae)\b/, 'audio', MimeType.AUDIO_AC4],
  [/^mlpa\b/, 'audio', MimeType.AUDIO_TRUEHD],
  [/^(dtsc|mp4a\.a9)\b/, 'audio', MimeType.AUDIO_DTS],
  [/^(dtsh|dtsl|mp4a\.a[ab])\b/, 'audio', MimeType.AUDIO_DTS_HD],
  [/^(dtse|mp4a\.ac)\b/, 'audio', MimeType.AUDIO_DTS_EXPRESS],
  [/^dtsx\b/, 'audio', MimeType.AUDIO_DTS_UHD],
  [/^mha1\b/, 'audio', MimeType.AUDIO_MPEGH_MHA1],
  [/^mhm1\b/, 'audio', MimeType.AUDIO_MPEGH_MHM1],
  [/^(opus|mp4a\.ad)\b/, 'audio', MimeType.AUDIO_OPUS],
  [/^(vorbis|mp4a\.dd)\b/, 'audio', MimeType.AUDIO_VORBIS],
  [/^flac\b/, 'audio', MimeType.AUDIO_FLAC],
  [/^alac\b/, 'audio', MimeType.AUDIO_ALAC],
  [/^[if]pcm\b/, 'audio', MimeType.AUDIO_RAW],
  [/^mp4a\b/, 'audio', MimeType.AUDIO_AAC],
  [/^iamf\b/, 'audio', MimeType.AUDIO_UNKNOWN],
  [/^stpp\b/, 'text', MimeType.APPLICATION_TTML],
  [/^wvtt\b/, 'text', MimeType.APPLICATION_MP4VTT],
  [/^tx3g\b/, 'text', MimeType.APPLICATION_TX3G],
  [/^(c608|cea608|eia608)\b/, 'text', MimeType.APPLICATION_CEA608],
  [/^(c708|cea708)\b/, 'text', MimeType.APPLICATION_CEA708],
];

/** The entries of a list such as `avc1.4d401e,mp4a.40.2`, in order and without those that we cannot name. */
export function parseCodecs(list: string | undefined): Codec[] {
  return (list ?? '').split(',').flatMap((entry) => {
    const codec = entry.trim();
    const row = CODECS.find(([pattern]) => pattern.test(codec.toLowerCase()));
    return row ? [{ codec, type: row[1], sampleMimeType: row[2] }] : [];
  });
}
