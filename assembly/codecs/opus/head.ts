import { malformed, overLimit, unsupported } from '../audio-codec';
import { wavPlaceOf } from '../vorbis/channel-order';

const MAX_CHANNELS = 32;
const MAX_SURROUND_CHANNELS = 8;
/** In a mapping: the channel has no source. */
const SILENT_SOURCE = 255;

const CHANNEL_COUNT_AT = 9;
const GAIN_AT = 16;
const FAMILY_AT = 18;
const STREAM_COUNT_AT = 19;
const STEREO_COUNT_AT = 20;
const MAPPING_AT = 21;

enum Family {
  MONO_OR_STEREO = 0,
  SURROUND = 1,
  /** RFC 8486. */
  AMBISONICS = 2,
  DISCRETE = 255,
}

/** The identification header, RFC 7845 section 5.1. */
export class Head {
  channelCount: i32 = 0;
  streamCount: i32 = 0;
  /** These streams come first. */
  stereoStreamCount: i32 = 0;
  gain: f32 = 1;
  /** By output channel: which of the streams' channels it plays, counted through all streams. */
  readonly sources: StaticArray<u8> = new StaticArray<u8>(MAX_CHANNELS);

  read(head: usize, sizeBytes: i32): bool {
    if (sizeBytes <= FAMILY_AT) return malformed('its header is cut short');
    const channelCount = i32(load<u8>(head, CHANNEL_COUNT_AT));
    if (channelCount == 0) return malformed('it has no channels');
    if (channelCount > MAX_CHANNELS) return overLimit('it has more than 32 channels');
    const family = i32(load<u8>(head, FAMILY_AT));
    const isValid =
      family == Family.MONO_OR_STEREO
        ? this.setOneStream(channelCount)
        : this.readMapping(head, sizeBytes, family, channelCount);
    const gainDb = f64(load<i16>(head, GAIN_AT)) / 256;
    this.gain = f32(Math.exp((Math.LN10 * gainDb) / 20));
    return isValid;
  }

  setOneStream(channelCount: i32): bool {
    if (channelCount > 2) return malformed('it has more than two channels, but no mapping for them');
    this.channelCount = channelCount;
    this.streamCount = 1;
    this.stereoStreamCount = channelCount - 1;
    this.gain = 1;
    this.sources[0] = 0;
    this.sources[1] = 1;
    return true;
  }

  private readMapping(head: usize, sizeBytes: i32, family: i32, channelCount: i32): bool {
    const isSurround = family == Family.SURROUND;
    if (!isSurround && family != Family.AMBISONICS && family != Family.DISCRETE) {
      return unsupported('its channel mapping family is not 0, 1, 2 or 255');
    }
    if (isSurround && channelCount > MAX_SURROUND_CHANNELS) return malformed('its surround has more than 8 channels');
    if (sizeBytes < MAPPING_AT + channelCount) return malformed('its channel mapping is cut short');
    this.channelCount = channelCount;
    this.streamCount = load<u8>(head, STREAM_COUNT_AT);
    this.stereoStreamCount = load<u8>(head, STEREO_COUNT_AT);
    if (this.streamCount == 0 || this.stereoStreamCount > this.streamCount)
      return malformed('its stream counts are impossible');
    if (this.streamCount > MAX_CHANNELS) return overLimit('it has more than 32 streams');
    for (let channel = 0; channel < channelCount; channel++) {
      const place = isSurround ? wavPlaceOf(channel, channelCount) : channel;
      const source = i32(load<u8>(head + channel, MAPPING_AT));
      if (source != SILENT_SOURCE && source >= this.streamCount + this.stereoStreamCount) {
        return malformed('its channel mapping names a stream that it lacks');
      }
      this.sources[place] = u8(source);
    }
    return true;
  }
}
