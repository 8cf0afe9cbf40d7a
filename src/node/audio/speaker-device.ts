import type { AudioFormat } from '../../model/audio.js';
import { hasSoundSystem } from './sound-system.js';

/** The ring that we ask of the device. It is kept half full and cannot be taken back, so commands lag by that half. */
export const DEVICE_BUFFER_MS = 160;

/** The package's other back ends are silent, or pipe to programs that do not tell when they fail. */
const BACKEND = 'miniaudio';

export interface SpeakerDevice {
  /** Takes interleaved 32-bit floats, and calls back when it wants more. One write may be under way at a time. */
  write(bytes: Uint8Array, done: (error: Error | null) => void): void;
  close(): void;
}

/** Opens the system's default output, or throws an error whose message says why there will be no sound. */
export async function openSpeakerDevice({ sampleRate, channelCount }: AudioFormat): Promise<SpeakerDevice> {
  const speaker = await import('@audio/speaker').catch((cause: unknown) => {
    throw new Error('the optional package @audio/speaker is not installed', { cause });
  });
  // Without a device, opening succeeds all the same, on a silent stand-in. The package's list of devices is no help:
  // it is always empty with the published binaries.
  if (!hasSoundSystem()) throw new Error('no sound device was found');
  try {
    const options = { sampleRate, channels: channelCount, bufferSize: DEVICE_BUFFER_MS };
    const write = speaker.default({ ...options, bitDepth: 32, backend: BACKEND });
    return { write, close: write.close };
  } catch (cause) {
    throw new Error('the sound device could not be opened', { cause });
  }
}
