import { ByteBuffer } from '../../bits/byte-buffer';
import { emit } from '../../host/env';
import { Mp4Event } from './events';
import { Track } from './track';

/** The f64 values of a summary. The host's side is `SummaryField` in src/wasm/bindings/mp4.ts. */
const enum Field {
  POSITION,
  HAS_DECODE_TIMES,
  /** Of the leading track's first key frame, or NaN. */
  KEY_FRAME_US,
  START_US,
  END_US,
  /** And on: each track's decode time before the fragment. */
  DECODE_TICKS,
}

const FIELD_BYTES = 8;

/** Tells the host what it needs of a fragment in order to index it. */
export class FragmentSummary {
  leadingTrackIndex: i32 = 0;
  private readonly values: ByteBuffer = new ByteBuffer();

  constructor(private tracks: Track[]) {}

  /** Is called before the fragment is read. */
  begin(position: i64): void {
    this.values.reserve(FIELD_BYTES * (Field.DECODE_TICKS + this.tracks.length));
    this.set(Field.POSITION, <f64>position);
    for (let i = 0; i < this.tracks.length; i++) this.set(Field.DECODE_TICKS + i, <f64>this.tracks[i].decodeTicks);
  }

  /** Returns whether the host wants more. A fragment without samples is not reported. */
  report(hasDecodeTimes: bool): bool {
    const startUs = this.startUs;
    if (startUs == Infinity) return true;
    this.set(Field.HAS_DECODE_TIMES, hasDecodeTimes ? 1 : 0);
    this.set(Field.KEY_FRAME_US, firstKeyFrameUs(this.tracks[this.leadingTrackIndex]));
    this.set(Field.START_US, startUs);
    this.set(Field.END_US, this.endUs);
    return emit(Mp4Event.FRAGMENT, 0, this.values.start, FIELD_BYTES * (Field.DECODE_TICKS + this.tracks.length)) == 0;
  }

  /** Emits the fragment's first time, and returns whether it has one. */
  reportStart(event: Mp4Event): bool {
    const startUs = this.startUs;
    if (startUs == Infinity) return false;
    this.values.reserve(FIELD_BYTES * (Field.START_US + 1));
    this.set(Field.START_US, startUs);
    emit(event, 0, this.values.start + FIELD_BYTES * Field.START_US, FIELD_BYTES);
    return true;
  }

  get endUs(): f64 {
    let endUs: f64 = -Infinity;
    for (let i = 0; i < this.tracks.length; i++) {
      const track = this.tracks[i];
      const span = track.fragment;
      if (span.end == 0) continue;
      endUs = max(endUs, track.toUs(span, span.table.endTicks));
    }
    return endUs;
  }

  private get startUs(): f64 {
    let startUs: f64 = Infinity;
    for (let i = 0; i < this.tracks.length; i++) {
      const span = this.tracks[i].fragment;
      if (span.end) startUs = min(startUs, this.tracks[i].toUs(span, span.table.ticksAt(0)));
    }
    return startUs;
  }

  private set(field: i32, value: f64): void {
    store<f64>(this.values.start + FIELD_BYTES * field, value);
  }
}

function firstKeyFrameUs(track: Track): f64 {
  const span = track.fragment;
  const index = span.table.firstKeyFrame(0, span.end);
  return index < span.end ? track.toUs(span, span.table.ticksAt(index)) : NaN;
}
