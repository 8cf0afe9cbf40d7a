// RFC 3533 section 6.
import { emit } from '../../host/env';
import { CheckBudget } from '../check-budget';
import { Parser } from '../parser';
import { hasRightChecksum } from './page-checksum';

/** `OggS`, as a little-endian load sees it. */
const CAPTURE_PATTERN: u32 = 0x5367674f;
const HEADER_BYTES = 27;
const CHECKSUM_OFFSET = 22;
const VECTOR_BYTES = 16;
/** A larger one is a placeholder, and frames could not be counted on from it in an f64. */
const MAX_GRANULE: i64 = 1 << 52;

export const enum PageFlag {
  CONTINUES_PACKET = 1,
  BEGINS_STREAM = 2,
  ENDS_STREAM = 4,
}

/** The host's side is `OggEvent` in src/wasm/bindings/ogg.ts. */
export const enum OggEvent {
  /** The data is the first packet of the stream whose serial number is the subject. */
  STREAM,
  /** As STREAM, for the first stream of a link. */
  LINK,
  /** The data is a packet of the selected stream that comes before its sound. */
  HEADER,
  /** The selected stream's sound starts. The host must set its clock, or select none. */
  SOUND,
  /** From a PageLister: the subject is the serial number. A result other than 0 stops the listing. */
  PAGE,
}

/** A view of a page in the input. */
@unmanaged
export class Page {
  @inline get flags(): i32 {
    return load<u8>(changetype<usize>(this), 5);
  }

  /** The count of frames at the end of the last packet that ends here, or -1 if none does. */
  @inline get granule(): f64 {
    const granule = load<i64>(changetype<usize>(this), 6);
    return granule > MAX_GRANULE ? -1 : <f64>granule;
  }

  @inline get serial(): i32 {
    return load<i32>(changetype<usize>(this), 14);
  }

  @inline get sequence(): i32 {
    return load<i32>(changetype<usize>(this), 18);
  }

  @inline get laces(): usize {
    return changetype<usize>(this) + HEADER_BYTES;
  }

  @inline get body(): usize {
    return this.laces + load<u8>(changetype<usize>(this), HEADER_BYTES - 1);
  }
}

/** Finds the pages that are whole and pass their checksum, starting at any byte. */
export abstract class PageParser extends Parser {
  private readonly budget: CheckBudget = new CheckBudget();

  /** Returns whether to go on. */
  protected abstract takePage(page: Page, end: usize, position: i64): bool;

  parse(data: usize, sizeBytes: i32, position: i64, isLast: bool): i64 {
    const end = data + sizeBytes;
    let at = data;
    while ((at = findFirstLetters(at, end)) < end) {
      const pageBytes = leastPageBytes(at, end);
      const isWhole = at + pageBytes <= end;
      if (!isWhole && !isLast) {
        this.wantedBytes = pageBytes;
        break;
      }
      const pagePosition = position + <i64>(at - data);
      if (pageBytes && isWhole && this.isIntact(at, pageBytes, pagePosition)) {
        const goesOn = this.takePage(changetype<Page>(at), at + pageBytes, pagePosition);
        at += pageBytes;
        if (!goesOn) break;
      } else at++;
    }
    return position + <i64>(at - data);
  }

  private isIntact(page: usize, sizeBytes: i32, position: i64): bool {
    if (!this.budget.allows(position)) return false;
    this.budget.spend(sizeBytes);
    return hasRightChecksum(page, sizeBytes, page + CHECKSUM_OFFSET);
  }
}

/** Shows the host each page, for searches. */
export class PageLister extends PageParser {
  pagePosition: i64 = 0;
  granule: f64 = 0;

  protected takePage(page: Page, _end: usize, position: i64): bool {
    this.pagePosition = position;
    this.granule = page.granule;
    return !emit(OggEvent.PAGE, page.serial, 0, 0);
  }
}

/** The next `Og`, or an `O` that is the last byte, or else `end`. Precondition: 16 bytes from `end` may be read. */
function findFirstLetters(from: usize, end: usize): usize {
  const first = <i8>(CAPTURE_PATTERN & 0xff);
  const second = <i8>((CAPTURE_PATTERN >> 8) & 0xff);
  for (let at = from; at < end; at += VECTOR_BYTES) {
    const pairs = v128.and(
      i8x16.eq(v128.load(at), i8x16.splat(first)),
      i8x16.eq(v128.load(at, 1), i8x16.splat(second)),
    );
    const matches = i8x16.bitmask(pairs);
    if (matches && at + ctz(matches) < end) return at + ctz(matches);
  }
  return from < end && load<i8>(end - 1) == first ? end - 1 : end;
}

/** The size of the page, as far as the bytes before `end` tell it, or 0 if this is none. */
function leastPageBytes(start: usize, end: usize): i32 {
  if (start + HEADER_BYTES > end) return HEADER_BYTES;
  if (load<u32>(start) != CAPTURE_PATTERN || load<u8>(start, 4) != 0) return 0;
  const page = changetype<Page>(start);
  const body = page.body;
  let sizeBytes = <i32>(body - start);
  if (body <= end) for (let lace = page.laces; lace < body; lace++) sizeBytes += load<u8>(lace);
  return sizeBytes;
}
