// What tenc boxes and seig sample groups say, ISO/IEC 23001-7 clauses 6 and 8.2. Both have the same fields.
import { loadU32 } from '../../bits/big-endian';
import { ByteBuffer } from '../../bits/byte-buffer';
import { VERSION_BYTES } from './boxes';
import { MAX_DESCRIPTION } from './sample-table';

/** The offsets of a key's fields. A key is the address of KEY_BYTES. */
export const enum KeyField {
  PATTERN = 1,
  IS_PROTECTED = 2,
  IV_BYTES = 3,
  ID = 4,
  CONSTANT_IV_BYTES = 20,
  CONSTANT_IV = 21,
}

export const SEIG: u32 = 0x73656967;
export const MAX_IV_BYTES = 16;
const KEY_BYTES = KeyField.CONSTANT_IV + MAX_IV_BYTES;
/** Higher group numbers are those of a fragment's own sgpd box. */
export const MAX_TRACK_GROUP: u32 = 0x10000;

export class KeyList {
  private readonly bytes: ByteBuffer = new ByteBuffer();

  get count(): u32 {
    return this.bytes.sizeBytes / KEY_BYTES;
  }

  clear(): void {
    this.bytes.sizeBytes = 0;
  }

  /** 0 if there is none. */
  at(index: u32): usize {
    return index < this.count ? this.bytes.start + index * KEY_BYTES : 0;
  }

  /** Fields that are missing become zero. */
  add(source: usize, sizeBytes: i32): void {
    const key = this.bytes.reserve(this.bytes.sizeBytes + KEY_BYTES) + this.bytes.sizeBytes;
    memory.fill(key, 0, KEY_BYTES);
    memory.copy(key, source, min(sizeBytes, KEY_BYTES));
    this.bytes.sizeBytes += KEY_BYTES;
  }

  /** Adds the entries in the body of an sgpd box. Precondition: PADDING_BYTES after `end` may be read. */
  addGroups(body: usize, end: usize): void {
    const version = load<u8>(body);
    const usualBytes = version > 0 ? loadU32(body + VERSION_BYTES + 4) : 0;
    let at = body + VERSION_BYTES + 4 * (2 + min<u32>(version, 2));
    for (let left = min(loadU32(at - 4), MAX_TRACK_GROUP); left > 0 && at + KeyField.CONSTANT_IV_BYTES <= end; left--) {
      let sizeBytes = usualBytes;
      if (version == 0) sizeBytes = ownBytes(at);
      else if (!usualBytes) sizeBytes = loadU32((at += 4) - 4);
      if (sizeBytes > <u32>(end - at)) return;
      this.add(at, sizeBytes);
      at += sizeBytes;
    }
  }
}

/** The keys that a moov box gives one track. */
export class TrackKeys {
  /** One for each sample description, or none if the track is clear. */
  readonly defaults: KeyList = new KeyList();
  readonly groups: KeyList = new KeyList();

  /** The host sets a default key's first byte, which the box reserves. 0 if the description is of clear samples, whatever group they are in. */
  defaultOf(description: u32): usize {
    const key = this.defaults.at(min<u32>(description, MAX_DESCRIPTION));
    return key && load<u8>(key) ? key : 0;
  }
}

export function ivBytesOf(key: usize): i32 {
  return key && load<u8>(key + KeyField.IS_PROTECTED) ? min<i32>(load<u8>(key + KeyField.IV_BYTES), MAX_IV_BYTES) : 0;
}

function ownBytes(key: usize): u32 {
  const hasConstantIv = load<u8>(key + KeyField.IS_PROTECTED) != 0 && load<u8>(key + KeyField.IV_BYTES) == 0;
  return hasConstantIv
    ? KeyField.CONSTANT_IV + <u32>load<u8>(key + KeyField.CONSTANT_IV_BYTES)
    : KeyField.CONSTANT_IV_BYTES;
}
