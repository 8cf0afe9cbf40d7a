// The common attributes and descriptors of ISO/IEC 23009-1 clauses 5.3.7 and 5.8.
import { decodeBase64 } from '../../model/base64.js';
import { type Codec, parseCodecs } from '../../model/codec-strings.js';
import { definedFields } from '../../model/defined-fields.js';
import { normalizeKeyId } from '../../model/drm-configuration.js';
import type { DrmInitData } from '../../model/drm-init-data.js';
import { type Format, RoleFlag, SelectionFlag, type TrackType } from '../../model/format.js';
import { normalizeLanguage } from '../../model/language.js';
import { MimeType } from '../../model/mime-types.js';
import { childOf, childrenOf, textOf, type XmlElement } from '../../text/xml.js';
import { type Descriptor, descriptorsOf, finite, holderOf, numberOf, stringOf } from './attributes.js';

const ROLE_SCHEME = 'urn:mpeg:dash:role:2011';
const AUDIO_PURPOSE_SCHEME = 'urn:tva:metadata:cs:audiopurposecs:2007';
const JOC_SCHEME = 'tag:dolby.com,2018:dash:ec3_extensiontype:2018';
const CAPTION_TYPES: ReadonlyMap<string, string> = new Map([
  ['urn:scte:dash:cc:cea-608:2015', MimeType.APPLICATION_CEA608],
  ['urn:scte:dash:cc:cea-708:2015', MimeType.APPLICATION_CEA708],
]);
const MAX_CAPTION_TRACKS = 64;

const ROLES: ReadonlyMap<string, number> = new Map([
  ['main', RoleFlag.MAIN],
  ['alternate', RoleFlag.ALTERNATE],
  ['supplementary', RoleFlag.SUPPLEMENTARY],
  ['commentary', RoleFlag.COMMENTARY],
  ['dub', RoleFlag.DUB],
  ['emergency', RoleFlag.EMERGENCY],
  ['caption', RoleFlag.CAPTION],
  ['subtitle', RoleFlag.SUBTITLE],
  ['forced-subtitle', RoleFlag.SUBTITLE],
  ['forced_subtitle', RoleFlag.SUBTITLE],
  ['sign', RoleFlag.SIGN],
  ['description', RoleFlag.DESCRIBES_VIDEO],
  ['enhanced-audio-intelligibility', RoleFlag.ENHANCED_DIALOG_INTELLIGIBILITY],
  ['easyreader', RoleFlag.EASY_TO_READ],
]);
const AUDIO_PURPOSES: ReadonlyMap<string, number> = new Map([
  ['1', RoleFlag.DESCRIBES_VIDEO],
  ['2', RoleFlag.ENHANCED_DIALOG_INTELLIGIBILITY],
  ['3', RoleFlag.SUPPLEMENTARY],
  ['4', RoleFlag.COMMENTARY],
  ['6', RoleFlag.MAIN],
]);

/** By ChannelConfiguration, ISO/IEC 23091-3 table 3. */
const CICP_CHANNEL_COUNTS = [0, 1, 2, 3, 4, 5, 6, 8, 2, 3, 4, 7, 8, 24, 8, 12, 10, 12, 14, 12, 14];
/** The bits of an E-AC-3 channel map that stand for two channels: ETSI TS 102 366 table E.1.4. */
const DOLBY_PAIR_BITS = 0x0674;

/** Files that are the sample themselves. */
const TEXT_FILE_TYPES: readonly string[] = [
  MimeType.TEXT_VTT,
  MimeType.TEXT_SSA,
  MimeType.APPLICATION_TTML,
  MimeType.APPLICATION_SUBRIP,
];
const UNKNOWN_TYPES: ReadonlyMap<string, string> = new Map([
  ['video', MimeType.VIDEO_UNKNOWN],
  ['audio', MimeType.AUDIO_UNKNOWN],
  ['text', MimeType.TEXT_UNKNOWN],
]);

export interface RepresentationFormats {
  readonly type: TrackType;
  readonly format: Format;
  readonly muxedAudioFormat?: Format;
  readonly captionFormats: readonly Format[];
}

type Levels = readonly [representation: XmlElement, adaptationSet: XmlElement];

export function isTextFile({ containerMimeType = '' }: Format): boolean {
  return TEXT_FILE_TYPES.includes(containerMimeType);
}

/** `undefined` for what is neither sound, moving pictures nor text, such as thumbnails. */
export function parseFormats(levels: Levels): RepresentationFormats | undefined {
  const containerMimeType = inherited(levels, 'mimeType')?.split(';')[0].toLowerCase();
  const codecs = parseCodecs(inherited(levels, 'codecs'));
  const main = mainCodecOf(levels, containerMimeType, codecs);
  if (!main) return undefined;
  const bitrate = numberOf(levels[0], 'bandwidth');
  const common = {
    id: stringOf(levels[0], 'id'),
    label: levels.map((level) => textOf(childOf(level, 'Label')) || stringOf(level, 'label')).find(Boolean),
    language: normalizeLanguage(inherited(levels, 'lang')),
    containerMimeType,
    drmInitData: parseProtection(levels),
    ...parseRoles(levels),
  };
  const formatOf = (codec: Codec): Format => definedFields({ ...common, ...describe(levels, codec) });
  const muxedAudio = main.type === 'video' ? codecs.find(({ type }) => type === 'audio') : undefined;
  return {
    type: main.type,
    format: definedFields({ ...formatOf(main), bitrate, peakBitrate: bitrate }),
    muxedAudioFormat: muxedAudio && formatOf(muxedAudio),
    captionFormats: main.type === 'video' ? parseCaptions(levels) : [],
  };
}

function inherited(levels: Levels, name: string): string | undefined {
  return stringOf(holderOf(levels, name), name);
}

function mainCodecOf(levels: Levels, mimeType = '', codecs: readonly Codec[]): Codec | undefined {
  if (TEXT_FILE_TYPES.includes(mimeType)) return { type: 'text', sampleMimeType: mimeType, codec: '' };
  const known = codecs.find(({ type }) => type === 'video') ?? codecs.at(0);
  if (known) return known;
  const type = inherited(levels, 'contentType') ?? mimeType.split('/')[0];
  const sampleMimeType = mimeType === MimeType.AUDIO_MPEG ? mimeType : UNKNOWN_TYPES.get(type);
  return sampleMimeType
    ? { type: type as TrackType, sampleMimeType, codec: inherited(levels, 'codecs') ?? '' }
    : undefined;
}

/** These figures only guide the choice of tracks, so a malformed one is left out. */
function describe(levels: Levels, { type, codec, sampleMimeType }: Codec): Format {
  const figure = (name: string): number | undefined => {
    const [numerator, denominator = '1'] = inherited(levels, name)?.split(/[/:]/) ?? [];
    return finite(parseFloat(numerator) / parseFloat(denominator)) || undefined;
  };
  const format = { sampleMimeType, codecs: codec || undefined };
  if (type === 'video') {
    const [width, height, frameRate, pixelWidthHeightRatio] = ['width', 'height', 'frameRate', 'sar'].map(figure);
    return { ...format, width, height, frameRate, pixelWidthHeightRatio };
  }
  if (type !== 'audio') return format;
  const isJoc = descriptorsOf(levels, 'SupplementalProperty').some(
    (it) => it.scheme === JOC_SCHEME && it.value === 'JOC',
  );
  return {
    ...format,
    sampleMimeType: isJoc && sampleMimeType === MimeType.AUDIO_E_AC3 ? MimeType.AUDIO_E_AC3_JOC : sampleMimeType,
    sampleRate: figure('audioSamplingRate'),
    channelCount: descriptorsOf(levels, 'AudioChannelConfiguration').map(channelCountOf).find(Boolean),
  };
}

function channelCountOf({ scheme, value }: Descriptor): number | undefined {
  switch (scheme) {
    case 'urn:mpeg:dash:23003:3:audio_channel_configuration:2011':
    case 'tag:dts.com,2014:dash:audio_channel_configuration:2012':
    case 'urn:dts:dash:audio_channel_configuration:2012':
      return Number(value);
    case 'urn:mpeg:mpegb:cicp:channelconfiguration':
      return CICP_CHANNEL_COUNTS[Number(value)];
    case 'tag:dolby.com,2014:dash:audio_channel_configuration:2011':
    case 'urn:dolby:dash:audio_channel_configuration:2011':
      return bitCountOf(parseInt(value, 16)) + bitCountOf(parseInt(value, 16) & DOLBY_PAIR_BITS);
    case 'tag:dts.com,2018:uhd:audio_channel_configuration':
      return bitCountOf(parseInt(value, 16));
    default:
      return undefined;
  }
}

function bitCountOf(mask: number): number {
  return mask.toString(2).split('1').length - 1;
}

function parseRoles(levels: Levels): Pick<Format, 'roleFlags' | 'selectionFlags'> {
  let [roleFlags, selectionFlags] = [0, 0];
  for (const { scheme, value } of [...descriptorsOf(levels, 'Role'), ...descriptorsOf(levels, 'Accessibility')]) {
    if (scheme === AUDIO_PURPOSE_SCHEME) roleFlags |= AUDIO_PURPOSES.get(value) ?? 0;
    if (scheme !== ROLE_SCHEME) continue;
    roleFlags |= ROLES.get(value) ?? 0;
    if (value.startsWith('forced')) selectionFlags |= SelectionFlag.FORCED;
  }
  return { roleFlags: roleFlags || undefined, selectionFlags: selectionFlags || undefined };
}

/** SCTE 214-1 clause 7.2: `CC1=eng;CC3=spa`, `1=lang:eng;2=lang:spa,er:1`, or only the languages in order. */
function parseCaptions(levels: Levels): Format[] {
  const formats = descriptorsOf(levels, 'Accessibility').flatMap(({ scheme, value }) => {
    const sampleMimeType = CAPTION_TYPES.get(scheme);
    if (!sampleMimeType) return [];
    return value.split(';', MAX_CAPTION_TRACKS).map((service, index, services) => {
      const [, channel, language] = /^(?:(?:CC)?(\d+)(?:=|$))?(?:lang:)?([a-z-]*)/i.exec(service.trim()) ?? [];
      // Two CEA-608 services without numbers take the first channel of each field.
      const step = sampleMimeType === MimeType.APPLICATION_CEA608 && services.length === 2 ? 2 : 1;
      const accessibilityChannel = Number(channel) || 1 + index * step;
      return {
        sampleMimeType,
        accessibilityChannel,
        language: normalizeLanguage(language),
        roleFlags: RoleFlag.CAPTION,
      };
    });
  });
  return formats.slice(0, MAX_CAPTION_TRACKS).map(definedFields);
}

/** ISO/IEC 23001-7 clause 11. */
function parseProtection(levels: Levels): DrmInitData | undefined {
  const elements = levels.flatMap((level) => childrenOf(level, 'ContentProtection'));
  if (!elements.length) return undefined;
  const descriptors = descriptorsOf(levels, 'ContentProtection');
  const schemeType = descriptors.find(({ scheme }) => scheme === 'urn:mpeg:dash:mp4protection:2011')?.value || 'cenc';
  const keyId = stringOf(holderOf(elements, 'default_KID'), 'default_KID');
  const schemeDatas = elements.flatMap((element, index) => {
    const uuid = /^urn:uuid:(.+)/.exec(descriptors[index].scheme)?.[1];
    const pssh = textOf(childOf(element, 'pssh'));
    return uuid && pssh ? [{ uuid, data: decodeBase64(pssh) }] : [];
  });
  return definedFields({
    schemeType,
    defaultKeyId: keyId && normalizeKeyId(keyId.split(/\s/)[0]),
    schemeDatas,
  });
}
