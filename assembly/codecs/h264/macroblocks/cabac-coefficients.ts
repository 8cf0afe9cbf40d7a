import { CabacEngine } from './cabac-engine';
import { Scaling } from './scaling';
import { CHROMA_DC, LUMA_8X8 } from './syntax-reader';
import { CATEGORY_CONTEXTS, LAST_8X8, SIGNIFICANT_8X8 } from './tables.generated';

/** The scan positions of the coefficients that are not 0. */
const POSITIONS = memory.data(64, 16);
/** The level at which the unary prefix of coeff_abs_level_minus1 ends. */
const ESCAPE_LEVEL = 15;

// The columns of CATEGORY_CONTEXTS.
export const CODED_FLAG = 0;
const SIGNIFICANT_FLAG = 1;
const LAST_FLAG = 2;
const LEVEL = 3;

export function firstContext(category: i32, element: i32): i32 {
  return load<u16>(changetype<usize>(CATEGORY_CONTEXTS) + (category << 3) + (element << 1));
}

/** The coefficients of a block that has some: clauses 7.3.5.3.3 and 9.3.3.1.3. */
export class CabacCoefficients {
  /** Returns their number. The arguments are those of `SyntaxReader.readBlock`. */
  static read(engine: CabacEngine, category: i32, target: usize, row: usize, shift: i32): i32 {
    const count =
      category == LUMA_8X8
        ? CabacCoefficients.readPositions(engine, LUMA_8X8, true)
        : CabacCoefficients.readPositions(engine, category, false);
    CabacCoefficients.readLevels(engine, category, count, target, Scaling.skipDc(row, category), shift);
    return count;
  }

  @inline private static readPositions(engine: CabacEngine, category: i32, is8x8: bool): i32 {
    const significant = firstContext(category, SIGNIFICANT_FLAG);
    const last = firstContext(category, LAST_FLAG);
    const finalPosition = is8x8 ? 63 : Scaling.sizeOf(category) - 1;
    let count = 0;
    for (let position = 0; position < finalPosition; position++) {
      if (!engine.decideInline(significant + (is8x8 ? i32(unchecked(SIGNIFICANT_8X8[position])) : position))) continue;
      store<u8>(count++, position, POSITIONS);
      if (engine.decideInline(last + (is8x8 ? i32(unchecked(LAST_8X8[position])) : position))) return count;
    }
    store<u8>(count, finalPosition, POSITIONS);
    return count + 1;
  }

  @inline private static readLevels(
    engine: CabacEngine,
    category: i32,
    count: i32,
    target: usize,
    row: usize,
    shift: i32,
  ): void {
    const first = firstContext(category, LEVEL);
    const lastRestContext = first + (category == CHROMA_DC ? 8 : 9);
    // The first bin's context counts the ones until a larger level comes. That of the rest counts the larger levels.
    let leadContext = first + 1;
    let restContext = first + 5;
    do {
      let level = 1;
      if (engine.decideInline(leadContext)) {
        level = 2;
        while (level < ESCAPE_LEVEL && engine.decideInline(restContext)) level++;
        if (level == ESCAPE_LEVEL) level += engine.bypassExpGolomb(0);
        leadContext = first;
        restContext = min(restContext + 1, lastRestContext);
      } else {
        leadContext += i32(u32(leadContext - first - 1) < 3);
      }
      const sign = -engine.bypass();
      Scaling.put(target, row, shift, load<u8>(--count, POSITIONS), (level ^ sign) - sign);
    } while (count > 0);
  }
}
