// 7.3.5.3.3 and 9.3.3.1.3: the levels of one block in CABAC.

import { decodeBinAt } from '../cabac';
import { decodeEscape, withSign } from './cabac-elements';
import { Context, contextAddress } from './contexts';
import { Category, lengthOf, placeLevel, Scaling } from './levels';
import { SIGNIFICANCE_CONTEXTS } from './memory-map';
import { Mb } from './state';

// Tables 9-34 and 9-40, by category.
const CODED_BLOCK_FLAG = memory.data<u8>([0, 4, 8, 12, 16, 12]);
const SIGNIFICANT = memory.data<u16>([105, 120, 134, 149, 152, 149, 402, 277, 292, 306, 321, 324, 321, 436]);
const LAST = memory.data<u16>([166, 181, 195, 210, 213, 210, 417, 338, 353, 367, 382, 385, 382, 451]);
const ABS_LEVEL = memory.data<u16>([227, 237, 247, 257, 266, 257, 426]);
const CATEGORIES = 7;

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

/** For each step of the scan, where its two context variables lie: 16 bits each. */
// @inline
function stepsOf(category: Category, isField: i32): usize {
  return SIGNIFICANCE_CONTEXTS + (isField * 160 + category * 16) * 4;
}

export function initSignificanceContexts(): void {
  for (let isField = 0; isField < 2; isField++) {
    for (let category = 0; category < CATEGORIES; category++) {
      const significant = i32(load<u16>(SIGNIFICANT + (isField * CATEGORIES + category) * 2));
      const last = i32(load<u16>(LAST + (isField * CATEGORIES + category) * 2));
      for (let step = 0; step < lengthOf(category) - 1; step++) {
        const entry = stepsOf(category, isField) + step * 4;
        store<u16>(entry, (significant + incrementOf(category, step, isField)) << 3);
        store<u16>(entry, (last + incrementOf(category, step, 2)) << 3, 2);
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
  return Context.CodedBlockFlag + i32(load<u8>(CODED_BLOCK_FLAG + category)) + increment;
}

/** After coded_block_flag. */
// @registers
export function decodeLevels(block: usize, category: Category): void {
  const contexts = contextAddress(0);
  const steps = stepsOf(category, Mb.isField);
  const end = lengthOf(category) - 1;
  let significant: u64 = 0;
  let last = 0;
  do {
    if (!decodeBinAt(contexts + load<u16>(steps + last * 4))) continue;
    if (decodeBinAt(contexts + load<u16>(steps + last * 4, 2))) break;
    significant |= u64(1) << last;
  } while (++last < end);

  const sizes = contexts + (i32(load<u16>(ABS_LEVEL + category * 2)) << 3);
  const isChromaDc = i32(category == Category.ChromaDc) | i32(category == Category.ChromaDc422);
  const lastGreater = sizes + ((9 - isChromaDc) << 3);
  let first = 1;
  let greater = sizes + (5 << 3);
  let step = last;
  while (true) {
    let size = 1;
    if (decodeBinAt(sizes + (first << 3))) {
      for (size = 2; decodeBinAt(greater);) {
        if (++size < 15) continue;
        size += decodeEscape(0);
        break;
      }
      first = 0;
      greater = min(greater + 8, lastGreater);
    } else first += i32(u32(first - 1) < 3);
    placeLevel(block, load<u32>(Scaling.entries + step * 4), withSign(size), Scaling.shift);
    if (!significant) return;
    step = 63 - i32(clz(significant));
    significant ^= u64(1) << step;
  }
}
