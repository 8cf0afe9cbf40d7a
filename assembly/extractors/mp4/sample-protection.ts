// Each sample's key and auxiliary information: sbgp, senc, saiz and saio. ISO/IEC 23001-7 clause 7.
import { loadU16, loadU32, loadU64 } from '../../bits/big-endian';
import { ByteBuffer } from '../../bits/byte-buffer';
import { bodyBytesOf, bodyOf, BoxType, endOf, findBox, VERSION_BYTES } from './boxes';
import { InputWindow } from './input-window';
import { MAX_POSITION, SampleTable } from './sample-table';
import { ivBytesOf, KeyList, MAX_TRACK_GROUP, SEIG, TrackKeys } from './track-keys';

export const SUBSAMPLE_COUNT_BYTES = 2;
export const SUBSAMPLE_BYTES = 6;
const MAX_INFO_BYTES: u32 = 256 * 1024 * 1024;
const MAX_LOAD_BYTES: i32 = 64 * 1024;
/** Smooth Streaming has senc as a uuid box, whose id starts so. */
const PIFF_SENC: u64 = 0xa2394f525a9b4f14;
const UUID_BYTES = 16;
const PIFF_OVERRIDE_BYTES: usize = 20;
/** The first two letters of the schemes: cenc, cens, cbc1 and cbcs. */
const COUNTER_SCHEMES = 0x6365;
const CHAINED_SCHEMES = 0x6362;

const enum SencFlag {
  OVERRIDES_TRACK = 1,
  SUBSAMPLES = 2,
}

@unmanaged
class Entry {
  /** As in sbgp: 0 is the description's own key. */
  group: u32;
  infoOffset: i32;
  infoBytes: i32;
}

/** Auxiliary information that lies outside the box, and is yet to be loaded. */
@unmanaged
class Region {
  position: i64;
  infoOffset: i32;
  sizeBytes: i32;
}

/** Lies beside a `SampleTable`, with the same indices. */
export class SampleProtection {
  private readonly entries: ByteBuffer = new ByteBuffer();
  private readonly info: ByteBuffer = new ByteBuffer();
  private readonly regions: ByteBuffer = new ByteBuffer();
  private readonly ownGroups: KeyList = new KeyList();
  private loadedRegionBytes: i32 = 0;
  private count: i32 = 0;

  constructor(
    private table: SampleTable,
    private keys: TrackKeys,
  ) {}

  clear(): void {
    this.count = this.loadedRegionBytes = this.entries.sizeBytes = this.info.sizeBytes = this.regions.sizeBytes = 0;
    this.ownGroups.clear();
  }

  /**
   * Describes the samples that the table has gained, from the body of their traf or stbl box. `chunkEnds` has the count
   * of samples in the table after each of its runs or chunks, as i32. Precondition: PADDING_BYTES after `end` may be read.
   */
  read(start: usize, end: usize, basePosition: u64, chunkEnds: ByteBuffer): void {
    const first = this.count;
    const sizeBytes = this.table.count * offsetof<Entry>();
    const knownBytes = this.entries.sizeBytes;
    memory.fill(this.entries.reserve(sizeBytes) + knownBytes, 0, sizeBytes - knownBytes);
    this.entries.sizeBytes = sizeBytes;
    this.count = this.table.count;
    this.readGroups(start, end, first);
    const senc = findBox(start, end, BoxType.SENC);
    const piff = findPiffSenc(start, end);
    if (senc) this.readSenc(bodyOf(senc), endOf(senc), first);
    else if (piff) this.readSenc(bodyOf(piff) + UUID_BYTES, endOf(piff), first);
    else if (this.readSizes(findAuxiliary(start, end, BoxType.SAIZ), first)) {
      this.readOffsets(findAuxiliary(start, end, BoxType.SAIO), first, basePosition, chunkEnds);
    }
  }

  /** 0 if its description is of clear samples. Precondition: the table has this sample. */
  keyAt(index: i32): usize {
    const usual = this.keys.defaultOf(this.table.descriptionAt(index));
    const group = index < this.count ? this.entryAt(index).group : 0;
    if (!usual || !group) return usual;
    const key =
      group > MAX_TRACK_GROUP ? this.ownGroups.at(group - MAX_TRACK_GROUP - 1) : this.keys.groups.at(group - 1);
    return key ? key : usual;
  }

  infoBytesAt(index: i32): i32 {
    return index < this.count ? this.entryAt(index).infoBytes : 0;
  }

  /** Precondition: `infoBytesAt(index) > 0`. */
  infoAt(index: i32): usize {
    return this.info.start + this.entryAt(index).infoOffset;
  }

  get isLoaded(): bool {
    return this.loadedRegionBytes == this.regions.sizeBytes;
  }

  /** Precondition for these two: it is not loaded. */
  get wantedPosition(): i64 {
    return this.region.position;
  }

  get wantedBytes(): i32 {
    return min(this.region.sizeBytes, MAX_LOAD_BYTES);
  }

  /** Takes what the window holds, and returns `isLoaded`. */
  load(window: InputWindow): bool {
    while (!this.isLoaded) {
      const region = this.region;
      const sizeBytes = this.wantedBytes;
      if (region.position + region.sizeBytes > window.inputEnd) {
        this.forgetInfoFrom(region.infoOffset);
        this.loadedRegionBytes = this.regions.sizeBytes;
        break;
      }
      if (!window.holds(region.position, sizeBytes)) return false;
      memory.copy(this.info.start + region.infoOffset, window.at(region.position), sizeBytes);
      region.position += sizeBytes;
      region.infoOffset += sizeBytes;
      region.sizeBytes -= sizeBytes;
      if (!region.sizeBytes) this.loadedRegionBytes += offsetof<Region>();
    }
    return true;
  }

  private get region(): Region {
    return changetype<Region>(this.regions.start + this.loadedRegionBytes);
  }

  private entryAt(index: i32): Entry {
    return changetype<Entry>(this.entries.start + index * offsetof<Entry>());
  }

  private readGroups(start: usize, end: usize, index: i32): void {
    const earlierGroupCount = this.ownGroups.count;
    const sgpd = findSeig(start, end, BoxType.SGPD);
    if (sgpd) this.ownGroups.addGroups(bodyOf(sgpd), endOf(sgpd));
    const sbgp = findSeig(start, end, BoxType.SBGP);
    if (!sbgp) return;
    let at = bodyOf(sbgp) + VERSION_BYTES + (load<u8>(bodyOf(sbgp)) == 1 ? 12 : 8);
    for (let left = loadU32(at - 4); left > 0 && at + 8 <= endOf(sbgp); left--, at += 8) {
      const stated = loadU32(at + 4);
      const group = stated > MAX_TRACK_GROUP ? stated + earlierGroupCount : stated;
      for (const runEnd = index + <i32>min<u32>(loadU32(at), this.count - index); index < runEnd; index++) {
        this.entryAt(index).group = group;
      }
    }
  }

  private readSenc(body: usize, end: usize, index: i32): void {
    const flags = loadU32(body);
    const start = body + VERSION_BYTES + 4 + (flags & SencFlag.OVERRIDES_TRACK ? PIFF_OVERRIDE_BYTES : 0);
    if (start > end) return;
    let at = start;
    for (let left = loadU32(start - 4); left > 0 && index < this.count; left--, index++) {
      let sizeBytes = ivBytesOf(this.keyAt(index));
      if (flags & SencFlag.SUBSAMPLES) sizeBytes += SUBSAMPLE_COUNT_BYTES + SUBSAMPLE_BYTES * loadU16(at + sizeBytes);
      if (at + sizeBytes > end) break;
      this.place(index, this.info.sizeBytes + <i32>(at - start), sizeBytes);
      at += sizeBytes;
    }
    this.info.append(start, <i32>(at - start));
  }

  /** Gives each sample its place in `info`. Returns whether any needs one. */
  private readSizes(saiz: usize, index: i32): bool {
    if (!saiz) return false;
    const fields = auxiliaryFieldsOf(saiz);
    const fixedBytes = load<u8>(fields);
    const sizes = fields + 5;
    if (sizes > endOf(saiz)) return false;
    const count = fixedBytes ? loadU32(fields + 1) : min(loadU32(fields + 1), <u32>(endOf(saiz) - sizes));
    let offset = this.info.sizeBytes;
    for (let i: u32 = 0; index < this.count; i++, index++) {
      const sizeBytes: i32 =
        i >= count || <u32>offset > MAX_INFO_BYTES ? 0 : fixedBytes ? fixedBytes : load<u8>(sizes + i);
      this.place(index, offset, sizeBytes);
      offset += sizeBytes;
    }
    if (offset == this.info.sizeBytes) return false;
    this.info.reserve(offset);
    return true;
  }

  /** saio has one offset for all the samples, or one for each chunk or run. */
  private readOffsets(saio: usize, index: i32, basePosition: u64, chunkEnds: ByteBuffer): void {
    const fields = saio ? auxiliaryFieldsOf(saio) : 0;
    const count = saio ? loadU32(fields) : 0;
    const fieldBytes = saio && load<u8>(bodyOf(saio)) ? 8 : 4;
    for (let chunk: u32 = 0; chunk < count && chunk < <u32>chunkEnds.sizeBytes / 4; chunk++) {
      const field = fields + 4 + chunk * fieldBytes;
      if (field + fieldBytes > endOf(saio)) break;
      const end = count == 1 ? this.count : min(this.count, load<i32>(chunkEnds.start + 4 * chunk));
      if (end <= index) continue;
      const last = this.entryAt(end - 1);
      const offset = fieldBytes == 8 ? loadU64(field) : <u64>loadU32(field);
      this.addRegion(min(basePosition + offset, MAX_POSITION), last.infoOffset + last.infoBytes - this.info.sizeBytes);
      index = end;
    }
    for (; index < this.count; index++) this.place(index, 0, 0);
  }

  private addRegion(position: i64, sizeBytes: i32): void {
    if (!sizeBytes) return;
    const regions = this.regions;
    const region = changetype<Region>(regions.reserve(regions.sizeBytes + offsetof<Region>()) + regions.sizeBytes);
    regions.sizeBytes += offsetof<Region>();
    region.position = position;
    region.infoOffset = this.info.sizeBytes;
    region.sizeBytes = sizeBytes;
    this.info.sizeBytes += sizeBytes;
  }

  private forgetInfoFrom(infoOffset: i32): void {
    for (let index = 0; index < this.count; index++) {
      const entry = this.entryAt(index);
      if (entry.infoOffset + entry.infoBytes > infoOffset) entry.infoBytes = 0;
    }
  }

  private place(index: i32, infoOffset: i32, infoBytes: i32): void {
    const entry = this.entryAt(index);
    entry.infoOffset = infoOffset;
    entry.infoBytes = infoBytes;
  }
}

function findSeig(start: usize, end: usize, type: BoxType): usize {
  let box = findBox(start, end, type);
  while (box && !(bodyBytesOf(box) >= 12 && loadU32(bodyOf(box) + VERSION_BYTES) == SEIG))
    box = findBox(endOf(box), end, type);
  return box;
}

function findPiffSenc(start: usize, end: usize): usize {
  let box = findBox(start, end, BoxType.UUID);
  while (box && !(bodyBytesOf(box) > UUID_BYTES && loadU64(bodyOf(box)) == PIFF_SENC))
    box = findBox(endOf(box), end, BoxType.UUID);
  return box;
}

/** The saiz or saio box that names no kind of information, or names a scheme of encryption. */
function findAuxiliary(start: usize, end: usize, type: BoxType): usize {
  for (let box = findBox(start, end, type); box; box = findBox(endOf(box), end, type)) {
    const kind = loadU16(bodyOf(box) + VERSION_BYTES);
    if (!(loadU32(bodyOf(box)) & 1) || kind == COUNTER_SCHEMES || kind == CHAINED_SCHEMES) return box;
  }
  return 0;
}

function auxiliaryFieldsOf(box: usize): usize {
  return bodyOf(box) + VERSION_BYTES + (loadU32(bodyOf(box)) & 1 ? 8 : 0);
}
