import { wavHeader } from '../../src/cli/wav-header.js';

/** A WAV file in which each channel has its own pitch, and the planes that it holds. */
export function tone({ frameCount, sampleRate = 22050, channelCount = 1 }) {
  const valueAt = (frame, channel) => 0.5 * Math.sin(frame * 0.05 * (channel + 1));
  const planes = Array.from({ length: channelCount }, (_, channel) =>
    Float32Array.from({ length: frameCount }, (_, frame) => valueAt(frame, channel)),
  );
  const data = Float32Array.from(
    { length: frameCount * channelCount },
    (_, i) => planes[i % channelCount][Math.floor(i / channelCount)],
  );
  return {
    planes,
    bytes: Buffer.concat([wavHeader({ sampleRate, channelCount }, frameCount), Buffer.from(data.buffer)]),
  };
}
