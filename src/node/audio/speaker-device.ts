import type { AudioFormat } from '../../model/audio.js';

/** The ring that we ask of the device. It cannot be taken back, so pause and volume lag by about this much. */
export const DEVICE_BUFFER_MS = 80;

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
  // Without a device, opening succeeds all the same, on a silent stand-in. Only the list tells.
  const devices = await speaker.devices({ backend: BACKEND });
  if (!devices.some(({ id, name }) => id !== 'null' && name !== 'NULL Playback Device')) {
    throw new Error('no sound device was found');
  }
  try {
    const options = { sampleRate, channels: channelCount, bufferSize: DEVICE_BUFFER_MS };
    const write = speaker.default({ ...options, bitDepth: 32, backend: BACKEND });
    return { write, close: write.close };
  } catch (cause) {
    throw new Error('the sound device could not be opened', { cause });
  }
}
