// The interface of every audio codec module. Its entry calls `install`, and exports the rest.
import { ByteBuffer } from '../bits/byte-buffer';
import { AudioCodec, CodecStatus, status } from './audio-codec';

const input = new ByteBuffer();
let installed: AudioCodec | null = null;

export function install(codec: AudioCodec): void {
  installed = codec;
}

/** Where the host writes the next configuration or sample. Precondition: it has checked the size against its limit. */
export function inputBuffer(sizeBytes: i32): usize {
  return input.reserve(sizeBytes);
}

/** It never moves. */
export function codecStatus(): CodecStatus {
  return status;
}

export function configure(sizeBytes: i32, sampleRate: i32, channelCount: i32): bool {
  const isConfigured = installed!.configure(input.start, sizeBytes, sampleRate, channelCount);
  __collect(); // What the last stream left behind.
  return isConfigured;
}

export function decode(sizeBytes: i32): bool {
  return installed!.decode(input.start, sizeBytes);
}
