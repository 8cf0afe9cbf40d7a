// ffmpeg writes AAC and MPEG audio into `.m2ts` files as private data, with no descriptor to name the codec.
import type { ExtractorInput } from '../extractor.js';
import { ADTS_SYNTAX, MPEG_AUDIO_SYNTAX } from '../frame-file/frame-syntaxes.js';
import { peekAtMost } from '../input/peek-at-most.js';
import { hasText } from '../signature.js';

const SEARCH_STEPS_BYTES = [16, 256, 4096].map((kibibytes) => kibibytes * 1024);
const PACKET_BYTES = 188;
const SYNC_BYTE = 0x47;
const UNIT_START_BIT = 0x40;
const ADAPTATION_BIT = 0x20;
const PES_FIXED_HEADER_BYTES = 9;

/** Tells the codec by how the first PES packet of `pid` starts. It searches from the input's position. */
export async function identifyAudio(input: ExtractorInput, pid: number): Promise<'ADTS' | 'MPEG_AUDIO' | undefined> {
  for (const searchBytes of SEARCH_STEPS_BYTES) {
    const payload = firstPayloadOf(await peekAtMost(input, searchBytes), pid);
    if (!payload) continue;
    if (ADTS_SYNTAX.frameSizeAt(payload, 0)) return 'ADTS';
    return MPEG_AUDIO_SYNTAX.frameSizeAt(payload, 0) ? 'MPEG_AUDIO' : undefined;
  }
  return undefined;
}

function firstPayloadOf(bytes: Uint8Array, pid: number): Uint8Array | undefined {
  for (let at = -1; (at = bytes.indexOf(SYNC_BYTE, at + 1)) >= 0 && at + PACKET_BYTES <= bytes.length;) {
    if (bytes[at + 1] !== (UNIT_START_BIT | (pid >> 8)) || bytes[at + 2] !== (pid & 0xff)) continue;
    const headerBytes = bytes[at + 3] & ADAPTATION_BIT ? 5 + bytes[at + 4] : 4;
    const pes = bytes.subarray(at + headerBytes, at + PACKET_BYTES);
    if (hasText(pes, 0, '\0\0\x01')) return pes.subarray(PES_FIXED_HEADER_BYTES + pes[PES_FIXED_HEADER_BYTES - 1]);
  }
  return undefined;
}
