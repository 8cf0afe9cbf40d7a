// The emsg box, ISO/IEC 23009-1 clause 5.10.3.3.
import { MimeType } from '../../../model/mime-types.js';
import { SampleFlag } from '../../../model/sample.js';
import type { TrackOutput } from '../../extractor.js';
import { layOutEventMessage } from '../../metadata/event-message.js';
import { type Box, type FieldReader, unlessMalformed } from '../box.js';
import { ticksToUs } from '../movie.js';

/** Of the messages before one fragment. Further ones are dropped. */
const MAX_WAITING_BYTES = 32 * 1024 * 1024;

interface Message {
  readonly timeUs: number;
  /** Whether the time counts from the start of the segment. */
  readonly isRelative: boolean;
  readonly data: Uint8Array;
}

/** Holds each message until the fragment after it gives it a time. */
export class MessageTrack {
  readonly #output: TrackOutput;
  #waiting: Message[] = [];
  #waitingBytes = 0;

  constructor(output: TrackOutput) {
    this.#output = output;
    output.setFormat({ sampleMimeType: MimeType.APPLICATION_EMSG, containerMimeType: 'application/mp4' });
  }

  /** A malformed box is passed over. */
  add(emsg: Box): void {
    this.#waitingBytes += emsg.body.length;
    const message = this.#waitingBytes <= MAX_WAITING_BYTES && unlessMalformed(() => parseMessage(emsg));
    if (message) this.#waiting.push(message);
  }

  flush({ fragmentStartUs, offsetUs }: { fragmentStartUs: number; offsetUs: number }): void {
    for (const { timeUs, isRelative, data } of this.#waiting) {
      const originUs = offsetUs + (isRelative ? fragmentStartUs : 0);
      this.#output.writeSample({ timeUs: originUs + timeUs, flags: SampleFlag.KEY_FRAME, data });
    }
    this.reset();
  }

  reset(): void {
    this.#waiting = [];
    this.#waitingBytes = 0;
  }
}

function parseMessage(emsg: Box): Message | undefined {
  const fields = emsg.versionedFields();
  if (fields.version > 1) return undefined;
  const isRelative = fields.version === 0;
  const leadingNames = isRelative ? readNames(fields) : undefined;
  const [timescale, ticks] = [fields.unsigned(4), fields.unsigned(fields.wideBytes)];
  const [durationTicks, id] = [fields.unsigned(4), fields.unsigned(4)];
  const names = leadingNames ?? readNames(fields);
  if (!timescale) return undefined;
  const durationMs = Math.floor((1000 * durationTicks) / timescale);
  const data = layOutEventMessage({ names, durationMs, id, data: fields.bytes(fields.leftBytes) });
  return { timeUs: ticksToUs(ticks, timescale), isRelative, data };
}

function readNames(fields: FieldReader): Uint8Array {
  return Uint8Array.from([...fields.untilZero(), 0, ...fields.untilZero(), 0]);
}
