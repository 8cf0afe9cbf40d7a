import { expect, it } from 'vitest';
import { withMedia } from '../../support/reading.js';
import { audioEntry, box, plainMp4, u32, zeros } from './build-mp4.js';

/** The format of a track whose AudioSpecificConfig has these bits. */
function formatOf(bits) {
  const config = Buffer.from(
    bits
      .replaceAll(' ', '')
      .match(/.{1,8}/g)
      .map((byte) => parseInt(byte.padEnd(8, '0'), 2)),
  );
  const esds = box(
    'esds',
    u32(0),
    Buffer.of(3, 0, 0, 0, 0, 4, 0, 0x40),
    zeros(12),
    Buffer.of(5, config.length),
    config,
  );
  return withMedia(
    plainMp4([{ handler: 'soun', entries: [audioEntry('mp4a', esds)] }]),
    ({ tracks }) => tracks[0].format,
  );
}

const PROGRAM_5_1 = '0000 01 0011 0010 0000 0001 01 000 0000 000 00000 10000 10001 0000 000 00000000';

it.each([
  ['7.1', '00010 0011 0111 000', 'mp4a.40.2', 48000, 8],
  ['a rate of its own', `00010 1111 ${(12345).toString(2).padStart(24, '0')} 0001 000`, 'mp4a.40.2', 12345, 1],
  ['a program config', `00010 0011 0000 000 ${PROGRAM_5_1}`, 'mp4a.40.2', 48000, 6],
  ['SBR', '00101 0110 0010 0011 00010 000', 'mp4a.40.5', 48000, 2],
  ['PS', '11101 0111 0001 0100 00010 000', 'mp4a.40.29', 44100, 2],
  ['SBR after the end', '00010 0110 0001 000 01010110111 00101 1 0011', 'mp4a.40.5', 48000, 1],
  ['an escaped object type', '11111 001010 0011 0010', 'mp4a.40.42', 48000, 2],
])('reads an AAC configuration with %s', async (_, bits, codecs, sampleRate, channelCount) => {
  expect(await formatOf(bits)).toMatchObject({ codecs, sampleRate, channelCount });
});

it('lists a track with a reserved sample rate as unknown', async () => {
  expect(await formatOf('00010 1101 0010 000')).toMatchObject({ sampleMimeType: 'audio/x-unknown' });
});
