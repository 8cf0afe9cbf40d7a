/** A WAV file of 32-bit floats, which plays back bit for bit. */
export function floatWav(planes, sampleRate) {
  const dataBytes = 4 * planes.length * planes[0].length;
  const view = new DataView(new ArrayBuffer(44 + dataBytes));
  const bytes = new Uint8Array(view.buffer);
  bytes.set(new TextEncoder().encode('RIFF    WAVEfmt '));
  bytes.set(new TextEncoder().encode('data'), 36);
  const format = 3 | (planes.length << 16);
  const layout = (4 * planes.length) | (32 << 16);
  const words = {
    4: 36 + dataBytes,
    16: 16,
    20: format,
    24: sampleRate,
    28: 4 * planes.length * sampleRate,
    32: layout,
    40: dataBytes,
  };
  for (const [at, word] of Object.entries(words)) view.setUint32(Number(at), word, true);
  planes.forEach((plane, channel) => {
    plane.forEach((value, frame) => view.setFloat32(44 + 4 * (frame * planes.length + channel), value, true));
  });
  return bytes;
}
