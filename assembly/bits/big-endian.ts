// Precondition for all: the bytes lie within the caller's buffer.

export function loadU16(at: usize): i32 {
  return ((<i32>load<u8>(at)) << 8) | load<u8>(at, 1);
}

export function loadU24(at: usize): i32 {
  return (loadU16(at) << 8) | load<u8>(at, 2);
}

export function loadU32(at: usize): u32 {
  return bswap<u32>(load<u32>(at));
}

export function loadU64(at: usize): u64 {
  return bswap<u64>(load<u64>(at));
}
