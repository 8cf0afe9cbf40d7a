import { ALL_FORMATS, BufferSource, EncodedPacketSink, Input } from 'mediabunny';

const open = (bytes) => new Input({ source: new BufferSource(bytes), formats: ALL_FORMATS });

export const mediabunny = (bytes) => async () => {
  const input = open(bytes);
  const counts = { samples: 0, bytes: 0 };
  for (const track of [...(await input.getVideoTracks()), ...(await input.getAudioTracks())]) {
    for await (const { data } of new EncodedPacketSink(track).packets()) {
      counts.samples++;
      counts.bytes += data.length;
    }
  }
  input.dispose();
  return counts;
};

/** The first track of a type, for the decoders that bring no demuxer. */
export async function readTrack(bytes, type) {
  const input = open(bytes);
  const [track] = await (type === 'audio' ? input.getAudioTracks() : input.getVideoTracks());
  const config = await track.getDecoderConfig();
  const packets = [];
  for await (const { data } of new EncodedPacketSink(track).packets()) packets.push(data);
  input.dispose();
  return { config, packets };
}
