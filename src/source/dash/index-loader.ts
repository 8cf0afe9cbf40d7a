// The index inside a media file: a sidx box, or the cues of WebM.
import { BytesDataSource } from '../../datasource/bytes-data-source.js';
import type { DataSpec } from '../../datasource/data-source.js';
import { DataSourceInput } from '../../extractors/input/data-source-input.js';
import { parseBoxHeader } from '../../extractors/mp4/box-header.js';
import { Box } from '../../extractors/mp4/box.js';
import { parseSegmentIndex } from '../../extractors/mp4/fragments/index-boxes.js';
import type { SeekPoint } from '../../extractors/seek-points.js';
import type { Cancellation } from '../../model/cancellation.js';
import type { Clock } from '../../model/clock.js';
import { malformedContainer } from '../../model/errors.js';
import { US_PER_SECOND } from '../../model/time.js';
import { loadResource } from '../manifest/manifest-loader.js';
import type { HostParts } from '../pipeline-parts.js';
import { type BaseUrl, specOf } from './base-urls.js';
import type { SegmentInfo } from './manifest.js';
import { isEbml } from './segment-extractors.js';
import { type Resource, SegmentIndex } from './segment-index.js';

export interface IndexRequest {
  readonly segments: SegmentInfo & { readonly indexResource: Resource };
  readonly baseUrl: BaseUrl;
  readonly headers: DataSpec['headers'];
  readonly periodDurationUs: number | undefined;
}

export interface LoadedIndex {
  readonly index: SegmentIndex;
  readonly initBytes: Uint8Array;
  /** What was loaded. */
  readonly specs: readonly DataSpec[];
}

/** The starts of the segments and then the end of the last, in media time. Its position may be `Infinity`. */
type Boundaries = readonly SeekPoint[];

/** It loads the initialisation segment too, in the same request where the two adjoin. */
export async function loadIndex(
  context: HostParts,
  request: IndexRequest,
  cancellation: Cancellation,
): Promise<LoadedIndex> {
  const { segments, baseUrl, headers, periodDurationUs = Infinity } = request;
  const indexSpec = specOf(baseUrl, segments.indexResource, headers);
  const initSpec = segments.init && specOf(baseUrl, segments.init, headers);
  const specs = joinSpecs(initSpec ?? { ...indexSpec, position: 0, lengthBytes: indexSpec.position }, indexSpec);
  const loaded = await Promise.all(
    specs.map((spec) => loadResource(context, spec, { cancellation, dataType: 'index' })),
  );
  const splitAt = indexSpec.position - specs[0].position;
  const [{ bytes }, second] = [loaded[0], loaded.at(1)];
  const [initBytes, indexBytes] = second ? [bytes, second.bytes] : [bytes.slice(0, splitAt), bytes.subarray(splitAt)];
  // An index in a file of its own counts from the start of the media's.
  const indexPosition = segments.indexResource.reference ? undefined : indexSpec.position;
  const boundaries = isEbml(initBytes)
    ? await parseWebmIndex(context.clock, {
        initBytes,
        indexBytes,
        indexPosition,
        endUs: segments.timeOffsetUs + periodDurationUs,
      })
    : parseSidx(indexBytes, indexPosition);
  return { index: toIndex(boundaries, segments.timeOffsetUs), initBytes, specs };
}

function joinSpecs(init: DataSpec, index: DataSpec): DataSpec[] {
  const { uri, position, lengthBytes = Infinity } = init;
  if (uri !== index.uri || position + lengthBytes !== index.position) return [init, index];
  return [{ ...init, lengthBytes: index.lengthBytes && lengthBytes + index.lengthBytes }];
}

/** What a further sidx box indexes counts as one segment, which starts with that box. */
function parseSidx(bytes: Uint8Array, position: number | undefined): Boundaries {
  for (let offset = 0, header; (header = parseBoxHeader(bytes, offset)); offset += header.sizeBytes) {
    const end = offset + header.sizeBytes;
    if (header.type !== 'sidx' || end > bytes.length) continue;
    const sidx = new Box('sidx', bytes.subarray(offset + header.headerBytes, end));
    const { points, endPosition, endUs } = parseSegmentIndex(sidx, position === undefined ? 0 : position + end);
    return [...points, { position: endPosition, timeUs: endUs }];
  }
  throw malformedContainer('the index range of a representation holds no whole sidx box');
}

async function parseWebmIndex(
  clock: Clock,
  file: { initBytes: Uint8Array; indexBytes: Uint8Array; indexPosition: number | undefined; endUs: number },
): Promise<Boundaries> {
  const { readCuePoints } = await import('./webm-cues.js');
  const [init, cues] = [file.initBytes, file.indexBytes].map(
    (bytes) => new DataSourceInput({ source: new BytesDataSource(bytes), uri: '', clock }),
  );
  const { points, end } = await readCuePoints(init, cues);
  const last = points[points.length - 1];
  const { indexPosition = 0 } = file;
  const timeUs = end.timeUs !== undefined && end.timeUs > last.timeUs ? end.timeUs : file.endUs;
  return [...points, { timeUs, position: indexPosition > last.position ? indexPosition : end.position }];
}

function toIndex(boundaries: Boundaries, timeOffsetUs: number): SegmentIndex {
  const runs = boundaries.slice(1).map((next, firstOrdinal) => {
    const { timeUs } = boundaries[firstOrdinal];
    return {
      firstOrdinal,
      count: 1,
      startTicks: timeUs - timeOffsetUs,
      durationTicks: Math.max(1, next.timeUs - timeUs),
    };
  });
  const locate = (ordinal: number): Resource => {
    const [{ position }, next] = boundaries.slice(ordinal, ordinal + 2);
    return {
      reference: '',
      range: { position, lengthBytes: next.position < Infinity ? next.position - position : undefined },
    };
  };
  return new SegmentIndex({ runs, timescale: US_PER_SECOND, locate });
}
