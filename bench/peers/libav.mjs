// libav.js on this thread, through its synchronous calls, which copy nothing out of its memory.
import LibAV from '@libav.js/variant-webcodecs';

export async function libav(bytes, { work }) {
  const av = await LibAV.LibAV({ noworker: true, nothreads: true });
  await av.writeFile('input', bytes);
  return async () => {
    const [file, streams] = await av.ff_init_demuxer_file('input');
    const counts = await (work === 'extract' ? extract : decodeAudio)(av, file, streams);
    av.avformat_close_input_js_sync(file);
    return counts;
  };
}

async function forEachPacket(av, file, onPacket) {
  const packet = av.av_packet_alloc_sync();
  for (;;) {
    const result = av.av_read_frame_sync(file, packet);
    if ((typeof result === 'number' ? result : await result) < 0) break;
    onPacket(packet, av.AVPacket_stream_index_sync(packet));
    av.av_packet_unref_sync(packet);
  }
  av.av_packet_free_js_sync(packet);
}

async function extract(av, file, streams) {
  const isCounted = streams.map(({ codec_type: type }) =>
    [av.AVMEDIA_TYPE_AUDIO, av.AVMEDIA_TYPE_VIDEO].includes(type),
  );
  let samples = 0;
  await forEachPacket(av, file, (_packet, index) => isCounted[index] && samples++);
  return { samples };
}

async function decodeAudio(av, file, streams) {
  const stream = streams.find(({ codec_type: type }) => type === av.AVMEDIA_TYPE_AUDIO);
  const [, decoder, sparePacket, frame] = await av.ff_init_decoder(stream.codec_id, stream.codecpar);
  let frames = 0;
  const decode = (packet) => {
    av.avcodec_send_packet_sync(decoder, packet);
    while (av.avcodec_receive_frame_sync(decoder, frame) >= 0) frames += av.AVFrame_nb_samples_sync(frame);
  };
  await forEachPacket(av, file, (packet, index) => index === stream.index && decode(packet));
  decode(0); // No packet means the end.
  await av.ff_free_decoder(decoder, sparePacket, frame);
  return { frames };
}
