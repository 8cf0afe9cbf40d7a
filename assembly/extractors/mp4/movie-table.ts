// Builds a track's table from its stbl box.
import { ByteBuffer } from '../../bits/byte-buffer';
import { BoxType, findBox } from './boxes';
import { MAX_POSITION, SampleTable } from './sample-table';
import { Chunks, Entries, Runs, SampleSizes } from './table-boxes';

/** Uncompressed sound, whose tables count single frames, is joined into samples of at most this size, as in Media3. */
const MAX_GROUP_BYTES: u32 = 8192;
/** Some muxers write a small step back as a duration, which would otherwise read as a gap of hours. */
const FIRST_NEGATIVE_DURATION: u32 = 0xff000000;

export class MovieTableBuilder {
  /** The sum of the durations so far. */
  decodeTicks: i64 = 0;
  /** If it is set, `addSamples` notes there the count of samples after each chunk. */
  chunkEnds: ByteBuffer | null = null;
  private readonly sizes: SampleSizes;
  private readonly chunks: Chunks;

  /** `[start, end)` is the body of the stbl box. Precondition: PADDING_BYTES after it may be read. */
  constructor(
    private start: usize,
    private end: usize,
  ) {
    this.sizes = new SampleSizes(findEither(start, end, BoxType.STSZ, BoxType.STZ2));
    this.chunks = new Chunks(findEither(start, end, BoxType.STCO, BoxType.CO64), findBox(start, end, BoxType.STSC));
  }

  /** Whether each entry is one tick of sound, and not a sample in our sense. */
  get countsFrames(): bool {
    const durations = new Entries(this.find(BoxType.STTS), 8);
    if (!this.sizes.fixedBytes || !durations.isLeft || durations.field(1) != 1) return false;
    durations.advance();
    return !durations.isLeft;
  }

  /** Returns false if there are more than `maxCount`. */
  addSamples(table: SampleTable, maxCount: i32, areAllKeyFrames: bool): bool {
    const sizes = this.sizes;
    const chunks = this.chunks;
    if (sizes.count > <u32>maxCount) return false;
    // A count is only proved by the sizes that follow it.
    if (!sizes.fixedBytes) table.reserve(sizes.count);
    const durations = new Runs(this.find(BoxType.STTS));
    const offsets = new Runs(this.find(BoxType.CTTS));
    const keyFrames = new Entries(areAllKeyFrames ? 0 : this.find(BoxType.STSS), 4);
    const listsKeyFrames = keyFrames.isLeft;
    let index: u32 = 0;
    while (index < sizes.count && chunks.next()) {
      let position = min(chunks.position, MAX_POSITION);
      for (const end = index + min(chunks.sampleCount, sizes.count - index); index < end; index++) {
        while (keyFrames.isLeft && keyFrames.field(0) <= index) keyFrames.advance();
        const isKeyFrame = !listsKeyFrames || (keyFrames.isLeft && keyFrames.field(0) == index + 1);
        const sizeBytes = sizes.at(index);
        const stored = durations.next();
        const durationTicks = stored >= FIRST_NEGATIVE_DURATION ? <i64>(<i32>stored) : <i64>stored;
        // Offsets are signed in either version of ctts, since muxers write them so.
        const ticks = this.decodeTicks + <i32>offsets.next();
        table.add(position, sizeBytes, ticks, durationTicks, chunks.description, isKeyFrame);
        position += sizeBytes;
        this.decodeTicks += durationTicks;
      }
      if (this.chunkEnds) table.noteCount(this.chunkEnds!);
    }
    return true;
  }

  /**
   * For a table that `countsFrames`. `packetFrames` of them take `packetBytes`, or the table's own size if that is 0.
   * Returns false if they make more than `maxCount` samples. Precondition: `packetFrames >= 1`.
   */
  addGroups(table: SampleTable, maxCount: i32, packetFrames: u32, packetBytes: u32): bool {
    const chunks = this.chunks;
    if (!packetBytes) packetBytes = this.sizes.fixedBytes;
    const groupPackets = max<u32>(1, MAX_GROUP_BYTES / packetBytes);
    let leftFrames = this.sizes.count;
    while (leftFrames > 0 && chunks.next()) {
      const chunkFrames = min(chunks.sampleCount, leftFrames);
      leftFrames -= chunkFrames;
      let position = min(chunks.position, MAX_POSITION);
      for (let leftPackets = chunkFrames / packetFrames; leftPackets > 0;) {
        if (table.count >= maxCount) return false;
        const packetCount = min(leftPackets, groupPackets);
        const durationTicks = <i64>packetCount * packetFrames;
        table.add(position, packetCount * packetBytes, this.decodeTicks, durationTicks, chunks.description, true);
        position += packetCount * packetBytes;
        this.decodeTicks += durationTicks;
        leftPackets -= packetCount;
      }
    }
    return true;
  }

  private find(type: BoxType): usize {
    return findBox(this.start, this.end, type);
  }
}

function findEither(start: usize, end: usize, type: BoxType, otherType: BoxType): usize {
  const box = findBox(start, end, type);
  return box ? box : findBox(start, end, otherType);
}
