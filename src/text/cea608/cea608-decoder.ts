import type { Cue, TimedCues } from '../../model/cue.js';
import { areEqual } from '../../model/equality.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { checkSubtitleSize } from '../limits.js';
import { bodyOf } from '../mp4/sample-boxes.js';
import type { SubtitleDecoder, SubtitleSample } from '../subtitle-decoder.js';
import { CaptionChannel } from './caption-channel.js';

/** The low bits of a `cc_data` entry (ATSC A/53 part 4): `cc_valid`, and a `cc_type` that is the field. */
const [VALID_AND_TYPE, VALID] = [0b111, 0b100];
const SOLID_BLOCK = 0x7f;

/** Picks one channel's byte pairs from the samples, and puts them in the order of their pictures. */
export class Cea608Decoder implements SubtitleDecoder {
  readonly #field: number;
  readonly #channelOfField: number;
  #held: { readonly timeUs: number; readonly pairs: readonly number[] }[] = [];
  #channel = new CaptionChannel();
  #shown: readonly Cue[] = [];
  /** Characters belong to the channel of the last control code. */
  #isAddressed = false;
  #lastControl: number | undefined;

  constructor({ accessibilityChannel = 1 }: Format) {
    this.#field = accessibilityChannel > 2 ? 1 : 0;
    this.#channelOfField = accessibilityChannel % 2 ? 0 : 1;
  }

  decode({ data, format, timeUs }: SubtitleSample): TimedCues[] {
    checkSubtitleSize(data);
    // QuickTime has a box of bare pairs for each field.
    const isBare = format.sampleMimeType === MimeType.APPLICATION_MP4CEA608;
    const [bytes, entryBytes] = isBare ? [bodyOf(data, this.#field ? 'cdt2' : 'cdat'), 2] : [data, 3];
    const pairs: number[] = [];
    for (let end = entryBytes; end <= bytes.length; end += entryBytes) {
      const pair = (bytes[end - 2] << 8) | bytes[end - 1];
      const isOurs = isBare || (bytes[end - 3] & VALID_AND_TYPE) === (VALID | this.#field);
      if (isOurs && pair & 0x7f7f) pairs.push(pair);
    }
    if (!pairs.length) return [];
    let index = this.#held.length;
    while (index && this.#held[index - 1].timeUs > timeUs) index--;
    this.#held.splice(index, 0, { timeUs, pairs });
    return [];
  }

  decodeHeld(untilTimeUs: number): TimedCues[] {
    const laterIndex = this.#held.findIndex(({ timeUs }) => timeUs > untilTimeUs);
    return this.#held.splice(0, laterIndex < 0 ? this.#held.length : laterIndex).flatMap(({ timeUs, pairs }) => {
      for (const pair of pairs) this.#readPair(pair);
      const { cues } = this.#channel;
      if (areEqual(cues, this.#shown)) return [];
      this.#shown = cues;
      return { startTimeUs: timeUs, cues };
    });
  }

  reset(): void {
    this.#held = [];
    this.#channel = new CaptionChannel();
    this.#shown = [];
    this.#isAddressed = false;
    this.#lastControl = undefined;
  }

  #readPair(pair: number): void {
    const [first, second] = [(pair >> 8) & 0x7f, pair & 0x7f];
    const [isFirstGood, isSecondGood] = [hasOddParity(pair >> 8), hasOddParity(pair & 0xff)];
    // Control codes are sent twice, in case one is damaged.
    const isRepeat = pair === this.#lastControl;
    this.#lastControl = undefined;
    if (first >= 0x10 && first < 0x20) {
      if (isRepeat || !isFirstGood || !isSecondGood || second < 0x20) return;
      this.#lastControl = pair;
      this.#isAddressed = ((first >> 3) & 1) === this.#channelOfField;
      if (this.#isAddressed) this.#channel.control(first & 7, second);
    } else if (first && first < 0x10) {
      // Extended data services take the second field until the next control code.
      if (this.#field) this.#isAddressed = false;
    } else if (this.#isAddressed) {
      if (first) this.#channel.writeBasic(isFirstGood ? first : SOLID_BLOCK);
      if (second) this.#channel.writeBasic(isSecondGood ? second : SOLID_BLOCK);
    }
  }
}

function hasOddParity(byte: number): boolean {
  let parity = 0;
  for (let rest = byte; rest; rest >>= 1) parity ^= rest & 1;
  return parity === 1;
}
