// Streams that are neither audio nor video, and those that users read.
import { MimeType } from '../../model/mime-types.js';
import { discardingTrack } from '../elementary/elementary-track.js';
import type { TsStreamHandler } from './options.js';
import { entriesOf, languageAt } from './program-tables.js';
import type { FeedContext, StreamFeed } from './stream-feed.js';
import { ticksToUs } from './ticks.js';

const SUBTITLING_TAG = 0x59;
const SUBTITLE_PAGE_BYTES = 8;
/** As in assembly/extractors/elementary/packet-stamps.ts. */
const PacketFlag = { HAS_TIME: 1, DATA_ALIGNED: 2, RANDOM_ACCESS: 4 } as const;

export function id3Feed({ core, output, fields }: FeedContext): StreamFeed {
  output.setFormat({ ...fields, sampleMimeType: MimeType.APPLICATION_ID3 });
  return { reader: core.exports.id3ReaderCreate(output.handle) };
}

export function sectionFeed({ core: { exports }, adjuster, sampleMimeType, output, fields }: FeedContext): StreamFeed {
  const format = { ...fields, sampleMimeType };
  output.setFormat(format);
  return {
    reader: exports.sectionReaderCreate(adjuster, output.handle),
    onEvent: () => output.setFormat({ ...format, subsampleOffsetUs: ticksToUs(exports.adjusterOffsetTicks(adjuster)) }),
  };
}

/** A track for each page of the subtitling descriptor, ETSI EN 300 468 clause 6.2.41. */
export function dvbSubtitleFeed({ core: { exports }, stream, output, sideOutput, fields }: FeedContext): StreamFeed {
  const reader = exports.dvbSubtitleReaderCreate(output.handle);
  const format = { ...fields, sampleMimeType: MimeType.APPLICATION_DVBSUBS };
  const pages = stream.descriptors.flatMap(({ tag, data }) =>
    tag === SUBTITLING_TAG ? entriesOf(data, SUBTITLE_PAGE_BYTES) : [],
  );
  if (!pages.length) output.setFormat(format);
  pages.forEach((page, index) => {
    const id = index ? `${fields.id}/${index}` : fields.id;
    const language = languageAt(page);
    const pageOutput = index ? sideOutput(`${index}`, false) : output;
    // The ids of the composition page and the ancillary page.
    pageOutput?.setFormat({ ...format, id, ...(language && { language }), initializationData: [page.slice(4)] });
    if (index && pageOutput) exports.dvbSubtitleReaderAddQueue(reader, pageOutput.handle);
  });
  return { reader };
}

export function handlerFeed({ core, adjuster, output, fields }: FeedContext, handler: TsStreamHandler): StreamFeed {
  const { exports } = core;
  const hasSections = handler.framing === 'sections';
  const reader = hasSections
    ? exports.sectionReaderCreate(adjuster, 0)
    : exports.hostPacketReaderCreate(discardingTrack(core).handle);
  const payloadReader = handler.createReader({
    setFormat: (format) => output.setFormat({ ...fields, ...format }),
    writeSample: (sample) => output.writeSample(sample),
  });
  return {
    reader,
    reset: () => payloadReader.reset?.(),
    onEvent(_event, _reader, data) {
      const flags = hasSections ? PacketFlag.HAS_TIME | PacketFlag.DATA_ALIGNED : exports.hostPacketFlags(reader);
      const timeUs = hasSections ? exports.adjusterPresentationUs(adjuster) : exports.hostPacketTimeUs(reader);
      payloadReader.consume({
        data: data.slice(),
        timeUs: flags & PacketFlag.HAS_TIME && timeUs > -Infinity ? timeUs : undefined,
        isDataAligned: (flags & PacketFlag.DATA_ALIGNED) !== 0,
        isRandomAccess: (flags & PacketFlag.RANDOM_ACCESS) !== 0,
      });
    },
  };
}
