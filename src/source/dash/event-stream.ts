// Events in the MPD: ISO/IEC 23009-1 clause 5.10.2.
import { encodeUtf8 } from '../../datasource/percent-encoding.js';
import { layOutEventMessage } from '../../extractors/metadata/event-message.js';
import { decodeBase64 } from '../../model/base64.js';
import { usToMs } from '../../model/time.js';
import { childrenOf, textOf, type XmlElement } from '../../text/xml.js';
import { numberOf, stringOf, ticksOf } from './attributes.js';
import type { EventStream, ManifestEvent } from './manifest.js';
import { ticksToUs } from './segment-index.js';

/** `text` is the whole manifest's. */
export function parseEventStream(stream: XmlElement, text: string): EventStream {
  const timescale = numberOf(stream, 'timescale', 1) ?? 1;
  const offsetTicks = ticksOf(stream, 'presentationTimeOffset') ?? 0n;
  const events = childrenOf(stream, 'Event').map((event): ManifestEvent => {
    const message = stringOf(event, 'messageData') ?? contentOf(event, text);
    return {
      id: Number(stringOf(event, 'id')) >>> 0,
      timeUs: ticksToUs(Number((ticksOf(event, 'presentationTime') ?? 0n) - offsetTicks), timescale),
      durationUs: ticksToUs(Math.max(0, Number(ticksOf(event, 'duration') ?? 0n)), timescale),
      data: stringOf(event, 'contentEncoding') === 'base64' ? decodeBase64(message) : encodeUtf8(message),
    };
  });
  const [scheme, value] = [stringOf(stream, 'schemeIdUri') ?? '', stringOf(stream, 'value') ?? ''];
  return { scheme, value, events: events.sort((a, b) => a.timeUs - b.timeUs) };
}

/** Laid out like the sample of an emsg box. */
export function sampleOfEvent({ scheme, value }: EventStream, { id, durationUs, data }: ManifestEvent): Uint8Array {
  const names = encodeUtf8(`${scheme}\0${value}\0`);
  return layOutEventMessage({ names, durationMs: usToMs(durationUs), id, data });
}

/** Its text, or the markup of its children. */
function contentOf(event: XmlElement, text: string): string {
  const elements = event.children.filter((child) => typeof child !== 'string');
  if (!elements.length) return textOf(event) ?? '';
  return text.slice(elements[0].startIndex, elements[elements.length - 1].endIndex);
}
