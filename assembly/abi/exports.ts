// The entry of dist/wasm/core.wasm, for hosts without our TypeScript: see docs/outputs/wasm-abi.md.
// Every argument is checked.
import { TsParser } from '../extractors/ts/ts-parser';
import { Codec } from './codecs';
import { Demuxer } from './demuxer';
import { FrameFileDemuxer } from './frame-file-demuxer';
import { HostSample, Track } from './track';
import { TsDemuxer } from './ts-demuxer';

const ABI_VERSION = 1;
const MAX_INPUT_BYTES: u32 = 16 * 1024 * 1024;

const enum Container {
  Ts = 1,
  Adts = 2,
  MpegAudio = 3,
  Ac3 = 4,
}

const enum Status {
  Ok = 0,
  BadArgument = -1,
  Ended = -2,
  NoSamples = -3,
}

/** A handle is an index plus one. */
const demuxers: Array<Demuxer | null> = [];
const sample = changetype<HostSample>(memory.data(offsetof<HostSample>(), 8));

export function exo_abi_version(): i32 {
  return ABI_VERSION;
}

export function exo_open(container: i32): i32 {
  const demuxer = createDemuxer(container);
  if (!demuxer) return 0;
  let index = 0;
  while (index < demuxers.length && demuxers[index]) index++;
  demuxers[index] = demuxer;
  return index + 1;
}

export function exo_input(handle: i32, sizeBytes: u32): usize {
  const demuxer = demuxerOf(handle);
  return demuxer && sizeBytes <= MAX_INPUT_BYTES ? demuxer.reserve(sizeBytes) : 0;
}

export function exo_feed(handle: i32, sizeBytes: u32, isLast: i32): i32 {
  const demuxer = demuxerOf(handle);
  if (!demuxer || sizeBytes > <u32>demuxer.reservedBytes) return Status.BadArgument;
  if (demuxer.isEnded) return Status.Ended;
  demuxer.feed(sizeBytes, isLast != 0);
  return demuxer.isEnded && !demuxer.hasSamples ? Status.NoSamples : Status.Ok;
}

export function exo_read(handle: i32): usize {
  const demuxer = demuxerOf(handle);
  return demuxer && demuxer.readInto(sample) ? changetype<usize>(sample) : 0;
}

export function exo_close(handle: i32): void {
  const demuxer = demuxerOf(handle);
  if (!demuxer) return;
  demuxer.dispose();
  demuxers[handle - 1] = null;
  __collect();
}

function createDemuxer(container: i32): Demuxer | null {
  if (container == Container.Ts) return new TsDemuxer(new TsParser(true));
  let codec = Codec.Aac;
  if (container == Container.MpegAudio) codec = Codec.MpegAudio;
  else if (container == Container.Ac3) codec = Codec.Ac3;
  else if (container != Container.Adts) return null;
  return new FrameFileDemuxer(new Track(0, codec));
}

function demuxerOf(handle: i32): Demuxer | null {
  return handle > 0 && handle <= demuxers.length ? demuxers[handle - 1] : null;
}
