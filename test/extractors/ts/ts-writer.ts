// Transport streams, built by hand.
import { adtsFrame, FRAME_US, join, packBits, payload } from '../../support/stream-bytes.js';

export const [PMT_PID, VIDEO_PID, AUDIO_PID] = [0x1000, 0x100, 0x101];
export const VIDEO = { streamType: 0x1b, pid: VIDEO_PID };
export const AUDIO = { streamType: 0x0f, pid: AUDIO_PID };

export const packetsOf = (bytes) =>
  Array.from({ length: bytes.length / 188 }, (_, i) => bytes.slice(188 * i, 188 * (i + 1)));
export const pidOf = (packet) => ((packet[1] & 0x1f) << 8) | packet[2];
export const startsUnit = (packet) => (packet[1] & 0x40) !== 0;

const nal = (...parts) => join([0, 0, 0, 1], ...parts);
/** NAL units with their start codes. The parameter sets are those of a 16x16 picture at 25 a second. */
export const Nal = {
  delimiter: nal([0x09, 0xf0]),
  parameterSets: join(
    nal(Buffer.from('6742c00ada7a100000030010000003032840', 'hex')),
    nal(Buffer.from('68ce0fc8', 'hex')),
  ),
  /** After a message of another type, whose payload needs emulation prevention. */
  recoveryPoint: nal([0x06, 5, 4, 0, 0, 3, 1, 9, 6, 1, 0xc4, 0x80]),
  idr: (body) => nal([0x65, 0x88], body),
  intra: (body) => nal([0x41, 0x88], body),
  predicted: (body) => nal([0x41, 0x9a], body),
};

function stampOf(prefix, timeUs) {
  const ticks = Math.round(timeUs * 0.09) % 2 ** 33;
  const parts = [Math.floor(ticks / 2 ** 30), Math.floor(ticks / 2 ** 15) % 2 ** 15, ticks % 2 ** 15];
  return packBits([prefix, 4], ...parts.map((p, i) => [2 * p + 1, i ? 16 : 4]));
}

export class TsWriter {
  packets = [];
  #counters = new Map();

  get bytes() {
    return join(...this.packets);
  }

  pat(programs = [[1, PMT_PID]]) {
    return this.section(0, 0, 1, join(...programs.map(([number, pid]) => packBits([number, 16], [pid, 16]))));
  }

  pmt(streams, { programNumber = 1, pid = PMT_PID, descriptors = [] } = {}) {
    const sized = (bytes) => join(packBits([bytes.length, 16]), bytes);
    const entries = streams.map((s) => join(packBits([s.streamType, 8], [s.pid, 16]), sized(s.descriptors ?? [])));
    return this.section(pid, 2, programNumber, join([0x1f, 0xff], sized(descriptors), ...entries));
  }

  tables(...streams) {
    return this.pat().pmt(streams);
  }

  /** `maxPayloadBytes` below 184 spreads the packet thinly. */
  pes(pid, timeUs, data, { isRandomAccess = false, maxPayloadBytes = 184, decodeUs = undefined } = {}) {
    const flags = timeUs === undefined ? 0 : decodeUs === undefined ? 2 : 3;
    const stamp = join(flags ? stampOf(flags, timeUs) : [], flags === 3 ? stampOf(1, decodeUs) : []);
    const length = pid % 2 ? 3 + stamp.length + data.length : 0; // Video is on even PIDs.
    const header = [0, 0, 1, length ? 0xc0 : 0xe0, length >> 8, length, 0x80, flags << 6, stamp.length];
    return this.#unit(pid, join(header, stamp, data), maxPayloadBytes, isRandomAccess);
  }

  section(pid, tableId, id, body) {
    const section = join(packBits([tableId, 8], [0xb, 4], [body.length + 9, 12], [id, 16], [0xc10000, 24]), body);
    let crc = -1;
    for (const byte of section) {
      crc ^= byte << 24;
      for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
    }
    return this.#unit(pid, join([0], section, packBits([crc >>> 0, 32])), 184, false);
  }

  #unit(pid, bytes, maxPayloadBytes, isRandomAccess) {
    for (let at = 0; at < bytes.length;) {
      const flags = at === 0 && isRandomAccess ? 0x40 : 0;
      const part = bytes.subarray(at, at + Math.min(maxPayloadBytes, flags ? 182 : 184));
      const counter = this.#counters.get(pid) ?? 0;
      this.#counters.set(pid, (counter + 1) % 16);
      const packet = new Uint8Array(188).fill(0xff);
      const control = part.length < 184 ? 0x30 : 0x10;
      packet.set([0x47, (at ? 0 : 0x40) | (pid >> 8), pid, control | counter, 183 - part.length, flags]);
      packet.set(part, 188 - part.length);
      this.packets.push(packet);
      at += part.length;
    }
    return this;
  }
}

/** Ten pictures a second with a key frame in each, and sound in packets of five frames. */
export function movie({ seconds, startUs = 1_400_000, pictureBytes = () => 300, video = VIDEO, audio = AUDIO }) {
  const writer = new TsWriter();
  const filler = payload(20_000);
  for (let picture = 0, frame = 0; picture < 10 * seconds; picture++) {
    const timeUs = 100_000 * picture;
    const body = filler.subarray(picture % 997).subarray(0, pictureBytes(picture));
    if (picture % 10 === 0) writer.tables(...[video, audio].filter(Boolean));
    const units = picture % 10 ? [Nal.predicted(body)] : [Nal.parameterSets, Nal.idr(body)];
    if (video) writer.pes(video.pid, startUs + timeUs, join(Nal.delimiter, ...units));
    for (; frame * FRAME_US < timeUs + 50_000; frame += 5) {
      const frames = [0, 1, 2, 3, 4].map((i) => adtsFrame([filler.subarray((frame + i) % 991).subarray(0, 60)]));
      writer.pes(audio.pid, startUs + frame * FRAME_US, join(...frames));
    }
  }
  return new Uint8Array(Buffer.concat(writer.packets));
}
