import { AudioCodec, malformed, status } from '../audio-codec';
import { isWithin } from '../vectors';
import { wavPlaceOf } from './channel-order';
import { Filterbank, filterbankFor } from './filterbank';
import { MIN_LINES } from './limits';
import { bitWidth, PacketReader } from './packet-reader';
import { readHeaderType, Setup } from './setup';

/** 96 dB over full scale. */
const MAX_MAGNITUDE: f32 = 65536;

/** Vorbis I, whose sections the comments in this folder cite. Its configuration is the identification and setup headers. */
export class VorbisDecoder extends AudioCodec {
  private readonly reader: PacketReader = new PacketReader();
  private setup: Setup = new Setup();
  private planes: StaticArray<f32> = new StaticArray<f32>(0);
  private short: Filterbank = filterbankFor(MIN_LINES);
  private long: Filterbank = filterbankFor(MIN_LINES);
  /** That of the last packet. The first has none before it, and so gives no sound. */
  private previous: Filterbank | null = null;

  configure(config: usize, sizeBytes: i32, _sampleRate: i32, _channelCount: i32): bool {
    const setup = (this.setup = new Setup());
    this.previous = null;
    this.reader.reset(config, sizeBytes);
    if (!setup.read(this.reader)) return false;
    this.short = filterbankFor(setup.shortLines);
    this.long = filterbankFor(setup.longLines);
    this.planes = new StaticArray<f32>(setup.channels.length * setup.longLines);
    status.planes = changetype<usize>(this.planes);
    status.strideBytes = setup.longLines << 2;
    status.channelCount = setup.channels.length;
    status.sampleRate = setup.sampleRate;
    return true;
  }

  /** Section 4.3. */
  decode(sample: usize, sizeBytes: i32): bool {
    const reader = this.reader;
    status.frameCount = 0;
    reader.reset(sample, sizeBytes);
    if (sizeBytes == 0 || readHeaderType(reader) != 0) return true;

    reader.reset(sample, sizeBytes);
    const isSound = !reader.readFlag();
    const modes = this.setup.modes;
    const modeIndex = reader.read(bitWidth(modes.length - 1));
    if (modeIndex >= modes.length) {
      this.conceal(this.previous ? this.previous! : this.short);
      return malformed('it has an unknown mode');
    }
    const mode = modes[modeIndex];
    const filterbank = mode.isLong ? this.long : this.short;
    if (mode.isLong) reader.skip(2); // The sizes of its neighbours.
    const isIntact =
      (isSound || malformed('it is neither sound nor a header')) &&
      mode.mapping.readSpectra(reader, filterbank.lineCount) &&
      this.transform(filterbank);
    if (isIntact) this.overlap(filterbank);
    else this.conceal(filterbank);
    return isIntact;
  }

  private transform(filterbank: Filterbank): bool {
    const channels = this.setup.channels;
    const sizeBytes = filterbank.lineCount << 2;
    for (let i = 0; i < channels.length; i++) {
      const block = channels[i].block;
      if (channels[i].hasFloor) filterbank.imdct.transform(block, block);
      else memory.fill(block, 0, sizeBytes);
      if (!isWithin(block, sizeBytes, MAX_MAGNITUDE)) return malformed('its sound is far beyond full scale');
    }
    return true;
  }

  private overlap(filterbank: Filterbank): void {
    const channels = this.setup.channels;
    const previous = this.previous;
    for (let i = 0; i < channels.length; i++) {
      const channel = channels[i];
      const plane = status.plane(wavPlaceOf(i, channels.length));
      if (previous) filterbank.join(plane, channel.previousBlock, previous, channel.block);
      channel.advance();
    }
    if (previous) status.frameCount = (previous.lineCount + filterbank.lineCount) >> 1;
    this.previous = filterbank;
  }

  private conceal(filterbank: Filterbank): void {
    const channels = this.setup.channels;
    for (let i = 0; i < channels.length; i++) memory.fill(channels[i].block, 0, filterbank.lineCount << 2);
    this.overlap(filterbank);
    status.setSilence(status.frameCount);
  }
}
