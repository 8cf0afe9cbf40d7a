import type { CoreInstance } from '../../wasm/core.js';
import { discardingTrack, type ElementaryCodec, ElementaryTrack } from '../elementary/elementary-track.js';
import { H264 } from '../elementary/h264.js';
import type { Extractor, ExtractorInput, ExtractorOutput, TrackOutput } from '../extractor.js';
import { PushParser } from '../push-parser.js';
import { indexAtOrBefore, type SeekPoint } from '../seek-points.js';

const UNSTAMPED_H264: ElementaryCodec = {
  ...H264,
  createReader: ({ exports }, queue) => exports.h264FileReaderCreate(queue),
};

/** One pass over the file (assembly/extractors/h264). */
interface Pass {
  readonly reader: number;
  readonly parser: PushParser;
}

/** Only counting pictures tells their times, so local input is scanned on opening, and other input cannot seek. */
export class H264Extractor implements Extractor {
  readonly #output: ExtractorOutput;
  readonly #pass: Pass;
  readonly #index: SeekPoint[] = [{ position: 0, timeUs: 0 }];
  #isOpen = false;

  constructor(output: ExtractorOutput) {
    this.#output = output;
    this.#pass = createPass(output.core, output.addTrack('video'));
    output.endTracks();
  }

  async read(input: ExtractorInput): Promise<boolean> {
    if (!this.#isOpen) await this.#open(input);
    const hasMore = await this.#pass.parser.feed(input);
    if (!hasMore) this.#reportEnd(this.#pass, input);
    return hasMore;
  }

  seek(input: ExtractorInput, timeUs: number): Promise<void> {
    const point = this.#index[indexAtOrBefore(this.#index, timeUs)];
    this.#output.core.exports.h264FileRestart(this.#pass.reader, point.position, point.timeUs);
    input.seek(point.position);
    return Promise.resolve();
  }

  async #open(input: ExtractorInput): Promise<void> {
    await input.fill(1); // Only an open input tells its access.
    if (input.access === 'local') await this.#scan(input);
    else this.#output.setSeekMap({ isSeekable: false });
    this.#isOpen = true;
  }

  async #scan(input: ExtractorInput): Promise<void> {
    const { core } = this.#output;
    const scan = createPass(core, discardingTrack(core));
    for (let hasMore = true; hasMore;) {
      hasMore = await scan.parser.feed(input);
      const timeUs = core.exports.h264FileEntryTimeUs(scan.reader);
      const isNew = timeUs > this.#index[this.#index.length - 1].timeUs;
      if (isNew) this.#index.push({ position: core.exports.h264FileEntryPosition(scan.reader), timeUs });
    }
    this.#reportEnd(scan, input);
    input.seek(0);
  }

  #reportEnd({ reader }: Pass, input: ExtractorInput): void {
    const durationUs = Math.round(this.#output.core.exports.h264FileEndTimeUs(reader));
    this.#output.setSeekMap({ isSeekable: input.access === 'local', durationUs });
  }
}

function createPass(core: CoreInstance, output: TrackOutput): Pass {
  const track = new ElementaryTrack({ core, codec: UNSTAMPED_H264, output, fields: { id: '0' } });
  const handle = core.exports.h264FileParserCreate(track.reader);
  const parser = new PushParser({ core, handle, onEvent: (_event, _reader, config) => track.onConfig(config) });
  return { reader: track.reader, parser };
}
