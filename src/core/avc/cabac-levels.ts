// 7.3.5.3.3 and 9.3.3.1.3: the levels of one block in CABAC.

import { branchOnBinAt, decodeBypass, refill } from '../common/cabac';
import { decodeEscape, withSign } from './cabac-elements';
import { contextAddress } from './contexts';
import { Category, lengthOf, placeLevel, Scaling } from './levels';
import { CONTEXTS, PLANE_CONTEXT_BYTES, TO_SIGNIFICANCE, WORKSPACE } from './memory-map';
import { Mb, Plane, Thread } from './state';

// Tables 9-34 and 9-40, by category.
const CODED_BLOCK_FLAG = memory.data<u16>([85, 89, 93, 97, 101, 97, 460]);
const SIGNIFICANT = memory.data<u16>([105, 120, 134, 149, 152, 149, 402, 277, 292, 306, 321, 324, 321, 436]);
const LAST = memory.data<u16>([166, 181, 195, 210, 213, 210, 417, 338, 353, 367, 382, 385, 382, 451]);
const ABS_LEVEL = memory.data<u16>([227, 237, 247, 257, 266, 257, 426]);
const CATEGORIES = 7;
const TO_LAST: usize = 160 * 4;

/** Table 9-43: ctxIdxInc of significant_coeff_flag in frames and in fields, and of last_significant_coeff_flag. */
// prettier-ignore
const INCREMENTS_8X8 = memory.data<u8>([
  0, 1, 2, 3, 4, 5, 5, 4, 4, 3, 3, 4, 4, 4, 5, 5, 4, 4, 4, 4, 3, 3, 6, 7, 7, 7, 8, 9, 10, 9, 8, 7,
  7, 6, 11, 12, 13, 11, 6, 7, 8, 9, 14, 10, 9, 8, 6, 11, 12, 13, 11, 6, 9, 14, 10, 9, 11, 12, 13, 11, 14, 10, 12,
  0, 1, 1, 2, 2, 3, 3, 4, 5, 6, 7, 7, 7, 8, 4, 5, 6, 9, 10, 10, 8, 11, 12, 11, 9, 9, 10, 10, 8, 11, 12, 11,
  9, 9, 10, 10, 8, 11, 12, 11, 9, 9, 10, 10, 8, 13, 13, 9, 9, 10, 10, 8, 13, 13, 9, 9, 10, 10, 14, 14, 14, 14, 14,
  0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2,
  3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 8, 8, 8,
]);

/** For each step of the scan, the address of significant_coeff_flag's context variable; then likewise for the last. */
// @inline
function stepsOf(category: Category, isField: i32): usize {
  return Plane.contexts + TO_SIGNIFICANCE + (isField * 320 + category * 16) * 4;
}

/** Once for each thread. */
export function initSignificanceContexts(): void {
  for (let cIdx = 0; cIdx < 3; cIdx++) {
    Plane.contexts = Thread.scratch + CONTEXTS + cIdx * PLANE_CONTEXT_BYTES;
    initSteps();
  }
}

function initSteps(): void {
  for (let isField = 0; isField < 2; isField++) {
    for (let category = 0; category < CATEGORIES; category++) {
      const significant = i32(load<u16>(SIGNIFICANT + (isField * CATEGORIES + category) * 2));
      const last = i32(load<u16>(LAST + (isField * CATEGORIES + category) * 2));
      for (let step = 0; step < lengthOf(category) - 1; step++) {
        const entry = stepsOf(category, isField) + step * 4;
        store<usize>(entry, contextAddress(significant + incrementOf(category, step, isField)));
        store<usize>(entry, contextAddress(last + incrementOf(category, step, 2)), TO_LAST);
      }
    }
  }
}

function incrementOf(category: Category, step: i32, column: i32): i32 {
  if (category == Category.Luma8x8) return load<u8>(INCREMENTS_8X8 + column * 63 + step);
  return category == Category.ChromaDc422 ? min(step >> 1, 2) : step;
}

// @inline
export function codedBlockContext(category: Category, increment: i32): i32 {
  return i32(load<u16>(CODED_BLOCK_FLAG + category * 2)) + increment;
}

/** After coded_block_flag. */
// @inline
export function decodeLevels(block: usize, category: Category): void {
  const steps = stepsOf(category, Mb.isField);
  // Where the levels are not kept, their list is only counted.
  const list = PARSE_ONLY ? 0 : Thread.scratch + WORKSPACE;
  if (!PARSE_ONLY) store<usize>(list, 0);
  const last = decodeSignificance(steps, steps + (lengthOf(category) - 1) * 4, list);
  const contexts = contextAddress(load<u16>(ABS_LEVEL + category * 2));
  const isChromaDc = i32(category == Category.ChromaDc) | i32(category == Category.ChromaDc422);
  if (!PARSE_ONLY) {
    Levels.block = block;
    Levels.toEntries = Scaling.entries - steps;
  }
  Levels.lastGreater = contexts + ((9 - isChromaDc) << 3);
  Levels.greater = contexts + (5 << 3);
  decodeSizes(last, contexts);
}

/** What `decodeSizes` has no registers for. */
class Levels {
  static block: usize = 0;
  /** From a step to its `LevelTable` entry. */
  static toEntries: usize = 0;
  /** The context variable for the bins after the first, and the highest that it can become. */
  static greater: usize = 0;
  static lastGreater: usize = 0;
}

/** Appends the steps that have a level to a list. Returns its last item. */
// @registers
function decodeSignificance(step: usize, end: usize, list: usize): usize {
  do {
    refill();
    if (!branchOnBinAt(load<usize>(step))) continue;
    if (branchOnBinAt(load<usize>(step, TO_LAST))) break;
    list += 4;
    if (!PARSE_ONLY) store<usize>(list, step);
  } while ((step += 4) < end);
  refill();
  if (!PARSE_ONLY) store<usize>(list + 4, step);
  return list + 4;
}

// @registers
function decodeSizes(list: usize, contexts: usize): void {
  let first = contexts + 8;
  do {
    let size = 1;
    if (branchOnBinAt(first)) {
      const greater = Levels.greater;
      Levels.greater = min(greater + 8, Levels.lastGreater);
      for (size = 2; branchOnBinAt(greater);) {
        refill();
        if (++size < 15) continue;
        size += decodeEscape(0);
        break;
      }
      first = contexts;
    } else first += i32(first - contexts - 1 < 24) << 3;
    if (PARSE_ONLY) decodeBypass();
    else {
      size = withSign(size);
      placeLevel(Levels.block, load<u32>(load<usize>(list) + Levels.toEntries), size, Scaling.shift);
    }
    list -= 4;
  } while (PARSE_ONLY ? list : load<usize>(list));
}
