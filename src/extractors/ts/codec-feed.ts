import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { CONFIG_EVENT, type ElementaryCodec, ElementaryTrack } from '../elementary/elementary-track.js';
import { type ElementaryStream, entriesOf, languageAt } from './program-tables.js';
import type { FeedContext, StreamFeed } from './stream-feed.js';

const CAPTION_SERVICE_TAG = 0x86;
const SERVICE_BYTES = 6;
const CAPTIONED_TYPES: readonly string[] = [MimeType.VIDEO_MPEG2, MimeType.VIDEO_H264, MimeType.VIDEO_H265];
const USUAL_CAPTIONS: Format = { sampleMimeType: MimeType.APPLICATION_CEA608, accessibilityChannel: 1 };

/** Audio or video, with the captions that video carries. */
export function codecFeed(context: FeedContext, codec: ElementaryCodec): StreamFeed {
  const { core, output, fields, sampleMimeType } = context;
  const track = new ElementaryTrack({ core, codec, output, fields });
  const captions = CAPTIONED_TYPES.includes(sampleMimeType) ? addCaptions(context, track.reader) : undefined;
  return {
    reader: track.reader,
    queues: captions && [...captions.keys()],
    get hasFormat() {
      return track.hasFormat;
    },
    onEvent: (event, subject, data) => (event === CONFIG_EVENT ? track.onConfig(data) : captions?.get(subject)?.()),
  };
}

/** For each track's queue, what sets its format. A track that nobody announces waits with that for data. */
function addCaptions(
  { core, stream, fields, sideOutput, captionFormats }: FeedContext,
  reader: number,
): Map<number, () => void> {
  const announced = captionFormats ?? captionServicesOf(stream);
  const setters = new Map<number, () => void>();
  const names = new Set<string>();
  for (const format of announced ?? [USUAL_CAPTIONS]) {
    const name = `${format.sampleMimeType === MimeType.APPLICATION_CEA708 ? 'SERVICE' : 'CC'}${format.accessibilityChannel ?? 1}`;
    const output = names.has(name) ? undefined : sideOutput(name, !announced);
    names.add(name);
    if (!output) continue;
    const setFormat = (): void =>
      output.setFormat({ id: `${fields.id}/${name}`, containerMimeType: fields.containerMimeType, ...format });
    if (announced) setFormat();
    setters.set(output.handle, setFormat);
    core.exports.readerAddCaptionQueue(reader, output.handle);
  }
  return setters;
}

/** The caption service descriptor, ATSC A/65 clause 6.9.2. */
function captionServicesOf({ descriptors }: ElementaryStream): Format[] | undefined {
  const data = descriptors.find(({ tag }) => tag === CAPTION_SERVICE_TAG)?.data;
  if (!data) return undefined;
  const services = entriesOf(data.subarray(1), SERVICE_BYTES).slice(0, data[0] & 0x1f);
  return services.map((service) => {
    const language = languageAt(service);
    const isDigital = (service[3] & 0x80) !== 0;
    const isWide = (service[4] & 0x40) !== 0;
    const digital = {
      sampleMimeType: MimeType.APPLICATION_CEA708,
      accessibilityChannel: service[3] & 0x3f,
      initializationData: [Uint8Array.of(Number(isWide))],
    };
    return { ...(isDigital ? digital : USUAL_CAPTIONS), ...(language && { language }) };
  });
}
