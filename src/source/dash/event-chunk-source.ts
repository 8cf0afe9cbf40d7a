import { BytesDataSource } from '../../datasource/bytes-data-source.js';
import type { ExtractorOutput } from '../../extractors/extractor.js';
import type { Cancellation } from '../../model/cancellation.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { SampleFlag } from '../../model/sample.js';
import type { Chunk, ChunkExtractor, ChunkRequest, ChunkSource } from '../chunk/chunk-source.js';
import { sampleOfEvent } from './event-stream.js';
import type { EventStream, ManifestEvent } from './manifest.js';
import type { PeriodView } from './period-view.js';

interface EventChunk extends Chunk {
  readonly events: readonly ManifestEvent[];
}

/** An event stream of the manifest as a metadata track. The events of one moment make a chunk, which loads nothing. */
export class EventChunkSource implements ChunkSource<EventChunk> {
  readonly formats: readonly Format[];
  readonly #view: PeriodView;
  readonly #names: EventStream;

  constructor(view: PeriodView, { scheme, value }: EventStream) {
    this.formats = [{ id: `${scheme}/${value}`, sampleMimeType: MimeType.APPLICATION_EMSG }];
    this.#view = view;
    this.#names = { scheme, value, events: [] };
  }

  async nextChunk(request: ChunkRequest<EventChunk>, cancellation: Cancellation): Promise<EventChunk | 'end'> {
    const { previous, format, positionUs } = request;
    const { scheme, value } = this.#names;
    const isDue = ({ timeUs, durationUs }: ManifestEvent): boolean =>
      previous ? timeUs > previous.endUs : timeUs + durationUs >= positionUs;
    for (; ; await this.#view.tracker.nextUpdate(Infinity, cancellation)) {
      const due = this.#view.period.eventStreams
        .filter((stream) => stream.scheme === scheme && stream.value === value)
        .flatMap(({ events }) => events.filter(isDue));
      if (!due.length && this.#view.isComplete) return 'end';
      if (!due.length) continue;
      const timeUs = due.reduce((earliestUs, event) => Math.min(earliestUs, event.timeUs), Infinity);
      return {
        format,
        startUs: Math.min(positionUs, timeUs),
        endUs: timeUs,
        events: due.filter((event) => event.timeUs === timeUs),
        data: { spec: { uri: '', position: 0 }, wrap: () => new BytesDataSource(new Uint8Array(1)) },
        extractorKey: '',
        createExtractor: (_input, output) => this.#createExtractor(output),
      };
    }
  }

  #createExtractor(output: ExtractorOutput): ChunkExtractor<EventChunk> {
    const track = output.addTrack('metadata');
    track.setFormat(this.formats[0]);
    output.endTracks();
    return {
      startChunk: ({ events }) => {
        for (const event of events) {
          track.writeSample({
            timeUs: event.timeUs,
            flags: SampleFlag.KEY_FRAME,
            data: sampleOfEvent(this.#names, event),
          });
        }
      },
      read: () => Promise.resolve(false),
    };
  }
}
