import { BitReader } from '../../../bits/bit-reader';
import { malformed } from '../../audio-codec';
import { ParametricStereo } from '../ps/parametric-stereo';
import { ChannelData } from './channel-data';
import { FrequencyBands } from './frequency-bands';
import { SbrHeader } from './header';

const PS_EXTENSION = 2;

/**
 * sbr_single_channel_element or sbr_channel_pair_element, clause 4.4.2.8. The caller checks that it ends where it
 * should. Parametric stereo is skipped unless `stereo` is given.
 */
export function readSbrData(
  reader: BitReader,
  header: SbrHeader,
  bands: FrequencyBands,
  left: ChannelData,
  right: ChannelData | null,
  stereo: ParametricStereo | null,
): bool {
  if (reader.readFlag()) reader.skip(right ? 8 : 4); // Reserved.
  const isCoupled = right != null && reader.readFlag();
  if (right) right.grid = isCoupled ? left.grid : right.ownGrid;
  if (!left.grid.read(reader) || (right != null && !isCoupled && !right.grid.read(reader))) {
    return malformed('its SBR envelopes are out of order');
  }
  left.readDirections(reader);
  if (right) right.readDirections(reader);
  left.readWhitening(reader, bands);
  if (isCoupled) readCoupledLevels(reader, header, bands, left, right!);
  else readLevels(reader, header, bands, left, right);
  left.readHarmonics(reader, bands);
  if (right) right.readHarmonics(reader, bands);
  return !reader.readFlag() || readExtension(reader, stereo);
}

function readLevels(
  reader: BitReader,
  header: SbrHeader,
  bands: FrequencyBands,
  left: ChannelData,
  right: ChannelData | null,
): void {
  if (right) right.readWhitening(reader, bands);
  left.readEnvelopes(reader, bands, header.isCoarse, false);
  if (right) right.readEnvelopes(reader, bands, header.isCoarse, false);
  left.readNoise(reader, bands, false);
  if (right) right.readNoise(reader, bands, false);
  left.dequantise(bands, null);
  if (right) right.dequantise(bands, null);
}

function readCoupledLevels(
  reader: BitReader,
  header: SbrHeader,
  bands: FrequencyBands,
  level: ChannelData,
  balance: ChannelData,
): void {
  balance.whitening = level.whitening;
  level.readEnvelopes(reader, bands, header.isCoarse, false);
  level.readNoise(reader, bands, false);
  balance.readEnvelopes(reader, bands, header.isCoarse, true);
  balance.readNoise(reader, bands, true);
  level.dequantise(bands, balance);
}

function readExtension(reader: BitReader, stereo: ParametricStereo | null): bool {
  let sizeBytes = reader.read(4);
  if (sizeBytes == 15) sizeBytes += reader.read(8);
  const endBits = reader.positionBits + 8 * sizeBytes;
  // Any other kind of extension takes all that is left.
  if (stereo != null && sizeBytes > 0 && reader.read(2) == PS_EXTENSION && !stereo.parameters.read(reader, endBits)) {
    return malformed('its parametric stereo data is invalid');
  }
  reader.positionBits = endBits;
  return true;
}
