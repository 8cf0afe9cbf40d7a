import { ByteBuffer } from '../bits/byte-buffer';
import { status } from './audio-codec';

const storage = new ByteBuffer();

/**
 * Points `status` at planes for a codec whose samples vary in length. They hold `frameCount` rounded up to a multiple of
 * 16, and lose their content if they grow. The stride never shrinks, so that the host can keep its views of them.
 *
 * Precondition: the caller has checked both counts against its limits.
 */
export function reservePlanes(planeCount: i32, frameCount: i32): void {
  // One cache line more keeps planes of a power of two from sharing cache sets.
  status.strideBytes = max(status.strideBytes, (((frameCount + 15) & ~15) << 2) + 64);
  status.planes = storage.reserve(planeCount * status.strideBytes);
}
