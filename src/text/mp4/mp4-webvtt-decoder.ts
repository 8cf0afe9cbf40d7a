import { decodeUtf8 } from '../../extractors/metadata/text-encodings.js';
import type { TimedCues } from '../../model/cue.js';
import { parseWebvttCue } from '../files/webvtt-cue.js';
import { WebvttStyles } from '../files/webvtt-styles.js';
import { checkSubtitleSize } from '../limits.js';
import type { SubtitleDecoder, SubtitleSample } from '../subtitle-decoder.js';
import { bodyOf, boxesIn } from './sample-boxes.js';

/** ISO/IEC 14496-30: a sample has a box for each cue that shows until the next sample. */
export class Mp4WebvttDecoder implements SubtitleDecoder {
  readonly #styles = new WebvttStyles();

  decode({ data, timeUs }: SubtitleSample): TimedCues[] {
    checkSubtitleSize(data);
    const cues = [...boxesIn(data)].flatMap(({ type, body }) => {
      if (type !== 'vttc') return [];
      const markup = decodeUtf8(bodyOf(body, 'payl')).replace(/\r\n?/g, '\n');
      return parseWebvttCue(markup, decodeUtf8(bodyOf(body, 'sttg')), this.#styles);
    });
    return [{ startTimeUs: timeUs, cues }];
  }
}
