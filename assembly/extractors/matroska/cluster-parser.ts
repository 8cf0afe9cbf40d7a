import { MAX_SAMPLE_BYTES } from '../../queue/sample-queue';
import { Parser } from '../parser';
import { BlockReader } from './block-reader';
import { CLUSTER_START_BYTES, findCluster } from './cluster-scan';
import {
  BLOCK_GROUP,
  CLUSTER,
  ElementHeader,
  HeaderResult,
  isClusterFiller,
  isHostElement,
  MAX_INTEGER_BYTES,
  SIMPLE_BLOCK,
  TIMESTAMP,
  unsignedValue,
  VOID,
} from './ebml';
import { MatroskaStatus } from './events';

/** The end of a cluster that states none. */
const OPEN_END: i64 = i64.MAX_VALUE;
/** Where no cluster bounds it, a longer Void is taken for damage. */
const MAX_OPEN_VOID_BYTES = 16 * 1024 * 1024;

/**
 * Walks clusters and their children as one flat run of elements. Ids tell the levels apart, so a cluster needs no size;
 * one that it has serves to detect damage.
 */
export class ClusterParser extends Parser {
  readonly blocks: BlockReader = new BlockReader();
  status: MatroskaStatus = MatroskaStatus.READING;
  private header: ElementHeader = new ElementHeader();
  private clusterEnd: i64 = OPEN_END;
  private hasClusterTime: bool = false;
  private isInSync: bool = true;
  private followsUnknownElement: bool = false;
  /** Whether a block reached past the end of the input, and no cluster has been found within it. */
  private isBlockCut: bool = false;

  private data: usize = 0;
  private windowStart: i64 = 0;
  private windowEnd: i64 = 0;
  private isLast: bool = false;
  private needsMore: bool = false;

  /** The next window starts between clusters if `isInSync`, and otherwise anywhere. */
  restart(isInSync: bool): void {
    this.isInSync = isInSync;
    this.clusterEnd = OPEN_END;
    this.hasClusterTime = this.followsUnknownElement = this.isBlockCut = false;
  }

  parse(data: usize, sizeBytes: i32, position: i64, isLast: bool): i64 {
    this.data = data;
    this.windowStart = position;
    this.windowEnd = position + sizeBytes;
    this.isLast = isLast;
    this.status = MatroskaStatus.READING;
    this.needsMore = this.blocks.isStopped = false;
    while (this.status == MatroskaStatus.READING && !this.needsMore) {
      if (position >= this.windowEnd) return this.wait(position, 1);
      position = this.isInSync ? this.readElement(position) : this.resync(position);
      if (this.blocks.isStopped) this.status = MatroskaStatus.STOPPED;
    }
    return position;
  }

  /** Returns where to go on, as do the methods below. */
  @inline private readElement(position: i64): i64 {
    const header = this.header;
    if (position >= this.clusterEnd) this.clusterEnd = OPEN_END;
    const result = header.read(this.at(position), this.at(this.windowEnd));
    const id = header.id;
    const isBlock = this.hasClusterTime && (id == SIMPLE_BLOCK || id == BLOCK_GROUP);
    if (result == HeaderResult.INVALID) return this.loseSync(position);
    if (result == HeaderResult.PARTIAL) {
      this.isBlockCut = this.isLast && (isBlock || id == CLUSTER);
      return this.wait(position, <i32>(this.windowEnd - position) + 1);
    }
    if (!isBlock && id != TIMESTAMP) return this.readOther(position);

    const body = position + header.headerBytes;
    const end = body + header.bodyBytes;
    const maxBytes = !isBlock ? MAX_INTEGER_BYTES : this.clusterEnd == OPEN_END ? MAX_SAMPLE_BYTES : i32.MAX_VALUE / 2;
    if (!header.hasSize || end > this.clusterEnd || header.bodyBytes > maxBytes) return this.loseSync(position);
    if (end > this.windowEnd || header.bodyBytes > MAX_SAMPLE_BYTES) {
      // The host refuses to load a block that is over the limit.
      if (!this.isLast) return this.wait(position, <i32>(end - position));
      this.isBlockCut = this.hasClusterTime || this.clusterEnd != OPEN_END;
      return this.loseSync(position);
    }
    this.followsUnknownElement = false;
    if (id == SIMPLE_BLOCK) this.blocks.readSimpleBlock(this.at(body), this.at(end));
    else if (id == BLOCK_GROUP) this.blocks.readGroup(this.at(body), this.at(end));
    else if (this.hasClusterTime) return this.loseSync(position);
    else {
      this.hasClusterTime = true;
      this.blocks.startCluster(<f64>unsignedValue(this.at(body), <i32>header.bodyBytes));
    }
    return end;
  }

  private readOther(position: i64): i64 {
    const header = this.header;
    const body = position + header.headerBytes;
    const end = body + header.bodyBytes;
    if (header.id == CLUSTER) {
      this.restart(true);
      this.blocks.clusterPosition = position;
      if (header.hasSize) this.clusterEnd = end;
      return body;
    }
    if (isHostElement(header.id)) {
      this.restart(true);
      this.status = MatroskaStatus.AT_HOST_ELEMENT;
      return position;
    }
    const isBounded = this.clusterEnd != OPEN_END;
    if (!header.hasSize || end > this.clusterEnd) return this.loseSync(position);
    if (isClusterFiller(header.id)) {
      const maxBytes = header.id == VOID ? MAX_OPEN_VOID_BYTES : MAX_INTEGER_BYTES;
      return isBounded || header.bodyBytes <= maxBytes ? end : this.loseSync(position);
    }
    // One unknown element may come from a later version of the format. Two in a row are junk.
    if (!isBounded || this.followsUnknownElement) return this.loseSync(position);
    this.followsUnknownElement = true;
    return end;
  }

  private loseSync(position: i64): i64 {
    this.isInSync = false;
    return position + 1;
  }

  private resync(position: i64): i64 {
    const limit = this.isLast ? this.windowEnd : max(position, this.windowEnd - CLUSTER_START_BYTES);
    const found = findCluster(this.at(position), this.at(limit), this.at(this.windowEnd));
    if (found == this.at(limit)) return this.wait(limit, CLUSTER_START_BYTES + 1);
    this.restart(true);
    return this.windowStart + <i64>(found - this.data);
  }

  private wait(position: i64, wantedBytes: i32): i64 {
    this.needsMore = true;
    this.wantedBytes = wantedBytes;
    if (!this.isLast) return position;
    const isWithinCluster = this.isInSync && this.clusterEnd != OPEN_END && this.clusterEnd > this.windowEnd;
    this.status = this.isBlockCut || isWithinCluster ? MatroskaStatus.CUT_SHORT : MatroskaStatus.ENDED;
    return this.windowEnd;
  }

  /** Precondition: the position is within the window, or at its end. */
  @inline private at(position: i64): usize {
    return this.data + <usize>(position - this.windowStart);
  }
}
