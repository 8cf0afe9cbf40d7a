// Sun's .au: six big-endian words, a comment, and then the sound.
import { ErrorCode, PlaybackError, SampleFlag } from 'exowasm';
/** @import { Extractor, ExtractorFactory, ExtractorInput, ExtractorOutput, TrackOutput } from 'exowasm' */

const HEADER_BYTES = 24;
const MU_LAW = 1;
const UNKNOWN_SIZE = 0xffffffff;
const MAX_CHANNELS = 8;
const FRAMES_PER_SAMPLE = 1024;

/** @type {ExtractorFactory} */
export const auExtractor = {
  name: 'Sun audio',
  sniff: async (input) => String.fromCharCode(...(await input.peek(4)).subarray(0, 4)) === '.snd',
  create: (output) => new AuExtractor(output),
};

/** @implements {Extractor} */
class AuExtractor {
  #output;
  /** @type {{ track: TrackOutput, start: number, end: number, sampleRate: number, frameBytes: number } | undefined} */
  #sound;

  /** @param {ExtractorOutput} output */
  constructor(output) {
    this.#output = output;
  }

  /** @param {ExtractorInput} input */
  async read(input) {
    const { track, start, end, sampleRate, frameBytes } = (this.#sound ??= await this.#readHeader(input));
    const wantedBytes = Math.min(FRAMES_PER_SAMPLE * frameBytes, end - input.position);
    const bytes = (await input.peek(wantedBytes)).subarray(0, wantedBytes);
    const data = bytes.subarray(0, bytes.length - (bytes.length % frameBytes));
    if (!data.length) return false;
    const timeUs = Math.round((((input.position - start) / frameBytes) * 1e6) / sampleRate);
    track.writeSample({ timeUs, flags: SampleFlag.KEY_FRAME, data });
    input.seek(input.position + data.length);
    return true;
  }

  /**
   * Near is enough. The pipeline trims the sound to the very frame.
   * @param {ExtractorInput} input
   * @param {number} timeUs
   */
  async seek(input, timeUs) {
    if (!this.#sound) return;
    const { start, end, sampleRate, frameBytes } = this.#sound;
    input.seek(Math.min(end, start + Math.floor((Math.max(0, timeUs) * sampleRate) / 1e6) * frameBytes));
  }

  /** @param {ExtractorInput} input */
  async #readHeader(input) {
    const header = await input.readExactly(HEADER_BYTES, 'the .au header');
    const view = new DataView(header.buffer, header.byteOffset);
    const [start, sizeBytes, encoding, sampleRate, channelCount] = [4, 8, 12, 16, 20].map((at) => view.getUint32(at));
    if (start < HEADER_BYTES || !sampleRate || !channelCount) {
      throw new PlaybackError(ErrorCode.PARSING_CONTAINER_MALFORMED, 'the .au header is damaged');
    }
    if (encoding !== MU_LAW || channelCount > MAX_CHANNELS) {
      const reason = `only mu-law .au files with up to ${MAX_CHANNELS} channels are read`;
      throw new PlaybackError(ErrorCode.PARSING_CONTAINER_UNSUPPORTED, reason);
    }
    const end = Math.min(sizeBytes === UNKNOWN_SIZE ? Infinity : start + sizeBytes, input.sizeBytes ?? Infinity);
    const durationUs = end < Infinity ? Math.round((((end - start) / channelCount) * 1e6) / sampleRate) : undefined;

    const track = this.#output.addTrack('audio');
    track.setFormat({ sampleMimeType: 'audio/basic', sampleRate, channelCount });
    this.#output.endTracks();
    this.#output.setSeekMap({ isSeekable: input.access !== 'sequential', durationUs });
    input.seek(start);
    return { track, start, end, sampleRate, frameBytes: channelCount };
  }
}
