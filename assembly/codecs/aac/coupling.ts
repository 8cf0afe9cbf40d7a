import { BitReader } from '../../bits/bit-reader';
import { addScaled } from '../vectors';
import { readDifference } from './bands';
import { ChannelStream } from './channel-stream';
import { Filterbank } from './filterbank';
import { NoiseSource } from './noise';
import { Codebook, ElementType, FRAME_BYTES, FRAME_LINES, MAX_BANDS, SHORT_BYTES } from './syntax';

/** Eight elements, each of which may be a pair. */
const MAX_TARGETS = 16;

export enum CouplingPoint {
  BEFORE_TNS,
  AFTER_TNS,
  /** An independently switched channel has windows of its own, so it is added as sound. */
  AFTER_FILTERBANK,
}

/** Names one channel of a frame: `side` is 1 for the right one of a pair. */
export function channelId(type: ElementType, tag: i32, side: i32): i32 {
  return (type << 5) | (tag << 1) | side;
}

/** coupling_channel_element, clause 4.6.8.3: a channel that is mixed into others, with gains for each. */
export class CouplingChannel {
  point: CouplingPoint = CouplingPoint.BEFORE_TNS;
  readonly filterbank: Filterbank = new Filterbank();
  private readonly stream: ChannelStream = new ChannelStream();
  private readonly sound: StaticArray<f32> = new StaticArray<f32>(FRAME_LINES);
  private targetCount: i32 = 0;
  private readonly targetIds: StaticArray<i32> = new StaticArray<i32>(MAX_TARGETS);
  private readonly targetLists: StaticArray<i32> = new StaticArray<i32>(MAX_TARGETS);
  /** Lists of `MAX_BANDS` gains. */
  private readonly gains: StaticArray<f32> = new StaticArray<f32>(MAX_TARGETS * MAX_BANDS);

  /** Starts after the tag. */
  read(reader: BitReader, rateIndex: i32, noise: NoiseSource): bool {
    const isIndependent = reader.readFlag();
    const listCount = this.readTargets(reader);
    this.point = reader.readFlag() ? CouplingPoint.AFTER_TNS : CouplingPoint.BEFORE_TNS;
    if (isIndependent) this.point = CouplingPoint.AFTER_FILTERBANK;
    const hasSigns = reader.readFlag();
    const octavesPerStep = f64(1 << reader.read(2)) / 8;
    if (!this.stream.read(reader, rateIndex, noise, null)) return false;
    this.setCommonGain(0, 1);
    for (let list = 1; list < listCount; list++) {
      if (isIndependent || reader.readFlag()) this.setCommonGain(list, gainOf(readDifference(reader), octavesPerStep));
      else this.readBandGains(reader, list, hasSigns, octavesPerStep);
    }
    return true;
  }

  /** Makes it ready to be added. Call it once a frame. */
  prepare(): void {
    const stream = this.stream;
    stream.tns.apply(stream.spectrum);
    if (this.point != CouplingPoint.AFTER_FILTERBANK) return;
    this.filterbank.synthesise(changetype<usize>(this.sound), stream.spectrum, stream.info);
  }

  /** `target` is the spectrum or the sound of the channel `id`, as `point` demands. */
  addTo(target: usize, id: i32): void {
    for (let i = 0; i < this.targetCount; i++) {
      if (this.targetIds[i] != id) continue;
      const first = this.targetLists[i] * MAX_BANDS;
      if (this.point != CouplingPoint.AFTER_FILTERBANK) this.addBands(target, first);
      else addScaled(target, changetype<usize>(this.sound), FRAME_BYTES, this.gains[first]);
    }
  }

  private addBands(spectrum: usize, firstGain: i32): void {
    const stream = this.stream;
    const info = stream.info;
    for (let band = 0; band < info.bandCount; band++) {
      if (stream.bands.codebook(band) == Codebook.ZERO) continue;
      for (let at = info.startByte(band); at < info.endByte(band); at += SHORT_BYTES) {
        addScaled(spectrum + at, stream.spectrum + at, info.sizeBytes(band), this.gains[firstGain + band]);
      }
    }
  }

  /** Returns the number of gain lists. */
  private readTargets(reader: BitReader): i32 {
    let list = 0;
    this.targetCount = 0;
    for (let elementsLeft = reader.read(3) + 1; elementsLeft > 0; elementsLeft--, list++) {
      const type = reader.readFlag() ? ElementType.PAIR : ElementType.SINGLE;
      const tag = reader.read(4);
      const hasLeftList = type == ElementType.SINGLE || reader.readFlag();
      const hasRightList = type == ElementType.PAIR && reader.readFlag();
      const sharesList = !hasLeftList && !hasRightList;
      if (hasLeftList || sharesList) this.addTarget(channelId(type, tag, 0), list);
      if (hasLeftList && hasRightList) list++;
      if (hasRightList || sharesList) this.addTarget(channelId(type, tag, 1), list);
    }
    return list;
  }

  private addTarget(id: i32, list: i32): void {
    this.targetIds[this.targetCount] = id;
    this.targetLists[this.targetCount++] = list;
  }

  private setCommonGain(list: i32, gain: f32): void {
    for (let band = 0; band < MAX_BANDS; band++) this.gains[list * MAX_BANDS + band] = gain;
  }

  /** With signs, the lowest bit of the running sum is the sign. */
  private readBandGains(reader: BitReader, list: i32, hasSigns: bool, octavesPerStep: f64): void {
    for (let band = 0, sum = 0; band < this.stream.info.bandCount; band++) {
      if (this.stream.bands.codebook(band) == Codebook.ZERO) continue;
      sum += readDifference(reader);
      const gain = gainOf(hasSigns ? sum >> 1 : sum, octavesPerStep);
      this.gains[list * MAX_BANDS + band] = hasSigns && sum & 1 ? -gain : gain;
    }
  }
}

function gainOf(steps: i32, octavesPerStep: f64): f32 {
  return Mathf.exp(f32(-Math.LN2 * octavesPerStep * steps));
}
