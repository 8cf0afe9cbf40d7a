// Lists the samples of a transport stream and decodes its first track of sound, with the .wasm files and nothing else.
// docs/outputs/wasm-abi.md describes every call. node examples/wasm-abi/demux.mjs FILE.ts SOUND.f32
import { appendFileSync, createReadStream, readFileSync, writeFileSync } from 'node:fs';

const MPEG_TS = 1;
const NEW_FORMAT = 2;
const DECODERS = new Map([
  [1, 'aac'],
  [2, 'mpeg-audio'],
  [3, 'ac3'],
]);

const [inputPath, soundPath] = process.argv.slice(2);
const core = instantiate('core');
const demuxer = core.call('exo_open', MPEG_TS);
/** @type {{ trackId: number, decoder: ReturnType<typeof instantiate> } | undefined} */
let sound;

writeFileSync(soundPath, '');
for await (const chunk of createReadStream(inputPath)) feed(chunk, false);
feed(new Uint8Array(), true);
core.call('exo_close', demuxer);

/**
 * @param {Uint8Array} chunk
 * @param {boolean} isLast
 */
function feed(chunk, isLast) {
  core.bytes(core.call('exo_input', demuxer, chunk.length), chunk.length).set(chunk);
  const status = core.call('exo_feed', demuxer, chunk.length, Number(isLast));
  if (status < 0) throw new Error(`exo_feed gave ${status}`);
  for (let sample; (sample = core.call('exo_read', demuxer));) takeSample(sample);
}

/** @param {number} sample */
function takeSample(sample) {
  const timeUs = core.float64(sample);
  const [trackId, flags, dataAddress, sizeBytes, codec, config, configBytes] = core.words(sample + 8, 7);
  const data = core.bytes(dataAddress, sizeBytes);
  console.log([trackId, codec, timeUs, flags, sizeBytes].join(' '));

  const name = DECODERS.get(codec);
  if (!name || (sound && sound.trackId !== trackId)) return;
  if (!sound || flags & NEW_FORMAT) sound = { trackId, decoder: createDecoder(name, core.bytes(config, configBytes)) };
  decode(sound.decoder, data);
}

/**
 * @param {string} name
 * @param {Uint8Array} config
 */
function createDecoder(name, config) {
  const decoder = instantiate(name);
  decoder.bytes(decoder.call('inputBuffer', config.length), config.length).set(config);
  if (!decoder.call('configure', config.length, 0, 0)) throw new Error(`${name}.wasm refuses this track`);
  return decoder;
}

/**
 * Keeps the first channel.
 * @param {ReturnType<typeof instantiate>} decoder
 * @param {Uint8Array} data
 */
function decode(decoder, data) {
  decoder.bytes(decoder.call('inputBuffer', data.length), data.length).set(data);
  if (!decoder.call('decode', data.length)) console.error('a corrupt sample became silence');
  const [planes, , , frameCount] = decoder.words(decoder.call('codecStatus'), 4);
  appendFileSync(soundPath, decoder.bytes(planes, 4 * frameCount));
}

/**
 * Any call may grow the memory, so each view is made anew.
 * @param {string} name
 */
function instantiate(name) {
  const binary = readFileSync(new URL(import.meta.resolve(`exowasm/wasm/${name}.wasm`)));
  const trap = () => {
    throw new Error(`${name}.wasm has failed`);
  };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { abort: trap, emit: trap } });
  const memory = /** @type {WebAssembly.Memory} */ (exports.memory);
  return {
    /** @type {(name: string, ...args: number[]) => number} */
    call: (name, ...args) => /** @type {Function} */ (exports[name])(...args),
    /** @type {(address: number, sizeBytes: number) => Uint8Array} */
    bytes: (address, sizeBytes) => new Uint8Array(memory.buffer, address, sizeBytes),
    /** @type {(address: number, count: number) => Uint32Array} */
    words: (address, count) => new Uint32Array(memory.buffer, address, count),
    /** @type {(address: number) => number} */
    float64: (address) => new DataView(memory.buffer).getFloat64(address, true),
  };
}
