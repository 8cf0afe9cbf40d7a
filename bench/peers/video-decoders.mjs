// Two builds of h264bsd, which decodes Baseline only and takes a byte stream (H.264 Annex B).
import { importSource } from './import-source.mjs';
import { readTrack } from './mediabunny.mjs';

const START_CODE = Uint8Array.of(0, 0, 0, 1);
const withStartCodes = (units) => Buffer.concat(units.flatMap((unit) => [START_CODE, unit]));
const bufferOf = (view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

/** Each of the NAL units that lie, led by their lengths, in `buffer`. */
function unitsIn(buffer, lengthBytes, maxCount = Infinity) {
  const units = [];
  let end = 0;
  while (end < buffer.length && units.length < maxCount) {
    const start = end + lengthBytes;
    end = start + buffer.readUIntBE(end, lengthBytes);
    units.push(buffer.subarray(start, end));
  }
  return { units, rest: buffer.subarray(end) };
}

/** The parameter sets, and then the pictures. */
async function* accessUnitsOf(bytes) {
  const { config, packets } = await readTrack(bytes, 'video');
  if (!config.description) return yield* packets;
  // AVCDecoderConfigurationRecord, ISO/IEC 14496-15 clause 5.3.3.1.
  const record = bufferOf(config.description);
  const sequenceSets = unitsIn(record.subarray(6), 2, record[5] & 0x1f);
  const pictureSets = unitsIn(sequenceSets.rest.subarray(1), 2, sequenceSets.rest[0]);
  yield withStartCodes([...sequenceSets.units, ...pictureSets.units]);
  for (const packet of packets) yield withStartCodes(unitsIn(bufferOf(packet), (record[4] & 3) + 1).units);
}

export async function tinyH264(bytes) {
  globalThis.self = { location: { href: import.meta.url } };
  const { default: createModule } = await importSource('tinyh264/es/TinyH264.js');
  const { default: Decoder } = await importSource('tinyh264/es/TinyH264Decoder.js');
  const module = await createModule();
  return async () => {
    let pictures = 0;
    const decoder = new Decoder(module, () => pictures++);
    for await (const unit of accessUnitsOf(bytes)) decoder.decode(unit);
    decoder.release();
    return { pictures };
  };
}

export async function h264Decoder(bytes) {
  const { H264Decoder } = await import('h264decoder');
  return async () => {
    const decoder = new H264Decoder();
    let pictures = 0;
    for await (const unit of accessUnitsOf(bytes)) if (decoder.decode(unit) === H264Decoder.PIC_RDY) pictures++;
    return { pictures };
  };
}
