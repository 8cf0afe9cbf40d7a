// A stream in a container made for tests. Each variant is another song, so what is heard tells where it came from.
import { MediaSource } from 'exowasm';
import { SinglePeriodTimeline } from '../../../src/model/timeline/list-timeline.js';
import { ChunkMediaPeriod } from '../../../src/source/chunk/chunk-media-period.js';
import { BaseTrackSelection } from '../../../src/trackselection/adaptive/base-track-selection.js';
import { PlayerRig } from '../../support/player-rig.js';
import { SONG_RATE, songFrames } from '../../support/songs.js';

export const CHUNK_MS = 2000;
const SAMPLE_MS = 100;
/** A time, and then the frames. */
export const SAMPLE_BYTES = 4 * (1 + SAMPLE_MS);
const PCM = { sampleMimeType: 'audio/raw', sampleRate: SONG_RATE, channelCount: 1, pcmEncoding: 'f32le' };

export const variant = (id, fields = {}) => ({ ...PCM, id, bitrate: 1000 * id.charCodeAt(0), ...fields });

function segmentBytes(song, startMs, endMs, errorUs) {
  const frames = songFrames(song, endMs);
  const values = [];
  for (let ms = startMs; ms < endMs; ms += SAMPLE_MS) {
    values.push(ms + errorUs / 1000, ...frames.subarray(ms, ms + SAMPLE_MS));
  }
  return new Uint8Array(Float32Array.from(values).buffer);
}

function createExtractor({ type, encoderDelay }, output) {
  const track = output.addTrack(type);
  track.setFormat({ ...PCM, encoderDelay });
  output.endTracks();
  return {
    startChunk() {},
    async read(input) {
      if (!(await input.fill(1))) return false;
      const bytes = await input.readExactly(SAMPLE_BYTES, 'a sample');
      const timeUs = Math.round(1000 * new Float32Array(bytes.buffer)[0]);
      track.writeSample({ timeUs, flags: 1, data: bytes.subarray(4) });
      return true;
    },
  };
}

/** Chunks are named like `a/2`, and `mirror/a/2` after a fall-back. */
export class FakeChunkSource {
  /** The format of each extractor that was made. */
  extractors = [];
  prefix = '';

  /** `shiftsMs` moves the joins of a variant's chunks, and `errorsUs` its samples' times. */
  constructor(formats, options = {}) {
    const defaults = {
      type: 'audio',
      durationMs: 8000,
      shiftsMs: {},
      errorsUs: {},
      hasMirror: false,
      fields: () => ({}),
    };
    Object.assign(this, defaults, options, { formats });
  }

  rangesOf({ id }) {
    const joinsMs = [0];
    for (let ms = CHUNK_MS + (this.shiftsMs[id] ?? 0); ms < this.durationMs; ms += CHUNK_MS) joinsMs.push(ms);
    return joinsMs.map((startMs, index) => [startMs, joinsMs[index + 1] ?? this.durationMs]);
  }

  addTo(resources) {
    for (const { id } of this.formats) {
      for (const [index, range] of this.rangesOf({ id }).entries()) {
        const bytes = segmentBytes(id, ...range, this.errorsUs[id] ?? 0);
        resources.set(`${id}/${index}`, bytes).set(`mirror/${id}/${index}`, bytes);
      }
    }
  }

  async nextChunk({ format, positionUs }) {
    const ranges = this.rangesOf(format);
    const index = ranges.findIndex(([, endMs]) => 1000 * endMs > positionUs);
    if (index < 0) return 'end';
    return {
      format,
      startUs: 1000 * ranges[index][0],
      endUs: 1000 * ranges[index][1],
      data: { spec: { uri: `${this.prefix}${format.id}/${index}`, position: 0 } },
      extractorKey: '',
      createExtractor: (_, output) => this.extractors.push(format.id) && createExtractor(this, output),
      ...this.fields(index),
    };
  }

  fallBack() {
    if (!this.hasMirror || this.prefix) return false;
    this.prefix = 'mirror/';
    return true;
  }
}

/** Has a track group for each chunk source, unless `describeTracks` says otherwise. */
export class ChunkedSource extends MediaSource {
  constructor(sources, describeTracks?) {
    super();
    this.timeline = this.timelineOf(sources[0].durationMs);
    this.describeTracks =
      describeTracks ??
      (({ createStream }) =>
        sources.map((source, index) => ({
          group: { id: String(index), type: source.type, formats: source.formats },
          stream: createStream(source),
        })));
  }

  timelineOf(durationMs) {
    return new SinglePeriodTimeline({ mediaItem: { uri: 'show' }, durationUs: 1000 * durationMs, isSeekable: true });
  }

  getTimeline() {
    return this.timeline;
  }

  async prepareWindow() {}

  createPeriod() {
    const { context, describeTracks } = this;
    return (this.period = new ChunkMediaPeriod({ context, itemName: 'show', isLocal: false, describeTracks }));
  }
}

/** Selects every format of the first group of each type, or of the one in the preferred language. */
const selectAllFormats = {
  selectTracks: (candidates, { preferredAudioLanguages: [language] }) =>
    ['audio', 'video', 'text'].flatMap((type) => {
      const groups = candidates.map(({ group }) => group).filter((group) => group.type === type);
      const group = groups.find(({ formats }) => language && formats[0].language === language) ?? groups[0];
      return group ? [{ group, trackIndices: [...group.formats.keys()] }] : [];
    }),
};

export class ChunkRig extends PlayerRig {
  constructor(sources, { data = {}, describeTracks, ...options } = {}) {
    super({ songs: {}, data: { chunkBytes: () => 600, ...data }, trackSelector: selectAllFormats, ...options });
    for (const source of sources) source.addTo?.(this.data.resources);
    this.source = new ChunkedSource(sources, describeTracks);
  }

  play(positionMs = 0) {
    return this.start([this.source], 0, positionMs);
  }

  get requested() {
    return this.data.requests.map(({ uri }) => uri);
  }
}

/** Options for a rig whose selection takes the variants of `script`, one a request, and then stays on the last. */
export function scripted(script, overrides = {}) {
  const ids = [...script];
  class Scripted extends BaseTrackSelection {
    updateSelectedTrack() {
      const id = ids.length > 1 ? ids.shift() : ids[0];
      this.selected = this.allowedFormats().find((format) => format.id === id) ?? this.allowedFormats()[0];
    }

    getSelectedFormat() {
      return this.selected;
    }
  }
  return { trackSelectionFactory: (options) => Object.assign(new Scripted(options), overrides) };
}
