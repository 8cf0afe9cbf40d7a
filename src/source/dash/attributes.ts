// The values of an MPD. One that is missing or empty is `undefined`, and one that is malformed is error 3002.
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { US_PER_MS, US_PER_SECOND } from '../../model/time.js';
import { childrenOf, type XmlElement } from '../../text/xml.js';

const MAX_QUOTED_LENGTH = 60;
const SECONDS_PER_DAY = 86_400;
const DURATION = /^P(?:([\d.]+)Y)?(?:([\d.]+)M)?(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/i;
const DURATION_UNITS_SECONDS = [365 * SECONDS_PER_DAY, 30 * SECONDS_PER_DAY, SECONDS_PER_DAY, 3600, 60, 1];
const DATE_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d)?)(?:[.,](\d+))?(?:Z|([+-]\d\d?):?(\d\d)?)?$/i;

type Source = XmlElement | undefined;

export interface Descriptor {
  /** In lower case. */
  readonly scheme: string;
  readonly value: string;
}

export interface ByteRange {
  readonly position: number;
  readonly lengthBytes?: number;
}

export function malformed({ name, line }: XmlElement, reason: string): PlaybackError {
  return new PlaybackError(ErrorCode.PARSING_MANIFEST_MALFORMED, `malformed MPD: line ${line}: <${name}> ${reason}`);
}

export function unsupported(reason: string): PlaybackError {
  return new PlaybackError(ErrorCode.PARSING_MANIFEST_UNSUPPORTED, reason);
}

/** The first of `elements`, which go from the innermost outwards, that states the attribute. */
export function holderOf(elements: readonly XmlElement[], name: string): Source {
  return elements.find((element) => stringOf(element, name) !== undefined);
}

export function stringOf(element: Source, name: string): string | undefined {
  return element?.attributes.get(name)?.trim() || undefined;
}

export function numberOf(element: Source, name: string, min = 0): number | undefined {
  return read(element, name, `a number from ${min} up`, (text) => {
    const value = Number(text);
    return value >= min && value <= Number.MAX_SAFE_INTEGER ? value : undefined;
  });
}

/** For media times, which pass 2 ** 53 where fine ticks count from 1970. */
export function ticksOf(element: Source, name: string): bigint | undefined {
  return read(element, name, 'a whole number', (text) => {
    const digits = /^(-?\d{1,20})(\.0*)?$/.exec(text)?.[1];
    return digits === undefined ? undefined : BigInt(digits);
  });
}

export function durationUsOf(element: Source, name: string): number | undefined {
  return read(element, name, 'a duration', (text) => {
    const parts = DURATION.exec(text)?.slice(1);
    const seconds = parts?.reduce((sum, part, i) => sum + Number(part ?? 0) * DURATION_UNITS_SECONDS[i], 0) ?? NaN;
    return Number.isFinite(seconds) ? Math.round(seconds * US_PER_SECOND) : undefined;
  });
}

export function unixTimeUsOf(element: Source, name: string): number | undefined {
  return read(element, name, 'a date and time', parseUnixTimeUs);
}

export function rangeOf(element: Source, name: string): ByteRange | undefined {
  return read(element, name, 'a byte range', (text) => {
    const [, first, last] = /^(\d{1,15})-(\d{0,15})$/.exec(text) ?? [];
    if (!first || (last && Number(last) < Number(first))) return undefined;
    return { position: Number(first), lengthBytes: last ? Number(last) - Number(first) + 1 : undefined };
  });
}

export function descriptorsOf(elements: readonly XmlElement[], name: string): Descriptor[] {
  return elements
    .flatMap((element) => childrenOf(element, name))
    .map((child) => ({
      scheme: stringOf(child, 'schemeIdUri')?.toLowerCase() ?? '',
      value: stringOf(child, 'value') ?? '',
    }));
}

/** An `xs:dateTime`. Without a zone it is UTC, where `Date.parse` would take local time. */
export function parseUnixTimeUs(text: string): number | undefined {
  const [, date, time, fraction = '0', zoneHours = '+0', zoneMinutes = '0'] = DATE_TIME.exec(text.trim()) ?? [];
  const zoneSeconds = Number(zoneHours) * 3600 + Number(zoneHours[0] + zoneMinutes) * 60;
  const restUs = Math.round((Number(`0.${fraction}`) - zoneSeconds) * US_PER_SECOND);
  return date ? finite(Date.parse(`${date}T${time}Z`) * US_PER_MS + restUs) : undefined;
}

export function finite(value: number): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}

function read<T>(element: Source, name: string, what: string, parse: (text: string) => T | undefined): T | undefined {
  const text = stringOf(element, name);
  if (!element || text === undefined) return undefined;
  const value = parse(text);
  if (value !== undefined) return value;
  throw malformed(element, `has ${name}=${JSON.stringify(text.slice(0, MAX_QUOTED_LENGTH))}, which is not ${what}`);
}
