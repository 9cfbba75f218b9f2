// Masks, which weigh two predictions with a byte from 0 to 64 for each sample: 7.11.3.11 to 7.11.3.13.

import { fillVectors } from '../../common/copy';
import { floorLog2 } from '../../common/math';
import { storeLow64, zipLow32 } from '../../common/simd';
import { bitDepth } from '../../superblock/samples';
import { TABLES_END } from '../memory-map';
import { Block } from '../records';
import { blockHeightLog2, blockWidthLog2 } from '../sizes';
import { Thread } from '../state';
import { BlockSize, InterIntraMode } from '../symbols';
import { Area, isNarrow } from './area';
import { CHROMA_MASK, FIRST_KEPT, INTRA_RAMPS, LUMA_MASK, SECOND_KEPT, WEDGE_ADDRESSES, WEDGE_MASTERS } from './layout';
import { KEPT_STRIDE, keptBits } from './sinks';
import { intraWeights, wedgeSlopes } from './tables';

/** The mask that blending uses. */
export class Mask {
  static at: usize = 0;
  static stride: usize = 0;
}

// @inline
export function useMask(at: usize, stride: usize): void {
  Mask.at = at;
  Mask.stride = stride;
}

const MADE_STRIDE = 128;
const RAMP_BYTES = 32;

// Each wedge is a window on a master. A master is followed by its inverse.
const MASTER_SIDE = 64;
const MASTER_BYTES = MASTER_SIDE * MASTER_SIDE;
if (WEDGE_MASTERS + 6 * 2 * MASTER_BYTES > TABLES_END) ERROR('Inter prediction overruns its share of the tables.');
const WEDGES = 16;

enum Direction {
  Horizontal,
  Vertical,
  Oblique27,
  Oblique63,
  Oblique117,
  Oblique153,
}

// Wedge_Codebook, as hexadecimal digits: the direction, and a point of the edge in eighths of the block.
// Only the wedges 4 to 7 depend on the block's shape: tall, wide or square.
const OBLIQUE_WEDGES = memory.data<u16>([
  0x244, 0x344, 0x444, 0x544, 0x242, 0x246, 0x542, 0x546, 0x324, 0x364, 0x424, 0x464,
]);
const STRAIGHT_WEDGES = memory.data<u16>([
  0x042, 0x044, 0x046, 0x144, 0x124, 0x144, 0x164, 0x044, 0x042, 0x046, 0x124, 0x164,
]);

export function initMasks(): void {
  initMasters();
  for (let size = 0; size < BlockSize.Invalid; size++) {
    // Blocks that cannot have a wedge get that of the nearest size that can.
    const width = 4 << min(blockWidthLog2(size), 3);
    const height = 4 << min(blockHeightLog2(size), 3);
    for (let index = 0; index < WEDGES; index++)
      store<usize>(WEDGE_ADDRESSES + 4 * (WEDGES * size + index), findWedge(width, height, index));
  }
  for (let log2 = 2; log2 <= 5; log2++) {
    for (let index = 0; index < 1 << log2; index++)
      store<u8>(INTRA_RAMPS + log2 * RAMP_BYTES + index, load<u8>(intraWeights() + (index << (7 - log2))));
  }
}

function slope(which: i32, x: i32): i32 {
  return x < 28 ? 0 : x >= 36 ? 64 : i32(load<u8>(wedgeSlopes() + 8 * which + x - 28));
}

// @inline
function masterAt(direction: Direction, x: i32, y: i32): usize {
  return WEDGE_MASTERS + 2 * MASTER_BYTES * direction + y * MASTER_SIDE + x;
}

// @inline
function setMaster(direction: Direction, x: i32, y: i32, weight: i32): void {
  store<u8>(masterAt(direction, x, y), weight);
  store<u8>(masterAt(direction, x, y), 64 - weight, MASTER_BYTES);
}

function initMasters(): void {
  for (let y = 0; y < MASTER_SIDE; y++) {
    for (let x = 0; x < MASTER_SIDE; x++) {
      const oblique = slope(y & 1, x - 16 + ((y + 1) >> 1));
      setMaster(Direction.Oblique63, x, y, oblique);
      setMaster(Direction.Oblique27, y, x, oblique);
      setMaster(Direction.Oblique117, MASTER_SIDE - 1 - x, y, 64 - oblique);
      setMaster(Direction.Oblique153, y, MASTER_SIDE - 1 - x, 64 - oblique);
      const straight = slope(2, x);
      setMaster(Direction.Vertical, x, y, straight);
      setMaster(Direction.Horizontal, y, x, straight);
    }
  }
}

/** The offset in `WEDGE_MASTERS` of the mask for wedge_sign 0. */
function findWedge(width: i32, height: i32, index: i32): usize {
  const shape = height > width ? 0 : height < width ? 1 : 2;
  const code: i32 =
    index >> 2 == 1
      ? load<u16>(STRAIGHT_WEDGES + 2 * (4 * shape + index - 4))
      : load<u16>(OBLIQUE_WEDGES + 2 * (index < 4 ? index : index - 4));
  const at = masterAt(code >> 8, 32 - ((((code >> 4) & 15) * width) >> 3), 32 - (((code & 15) * height) >> 3));
  let sum = 0;
  for (let x = 0; x < width; x++) sum += load<u8>(at + x);
  for (let y = 1; y < height; y++) sum += load<u8>(at + y * MASTER_SIDE);
  const count = width + height - 1;
  return at - WEDGE_MASTERS + ((sum + count / 2) / count < 32 ? MASTER_BYTES : 0);
}

export function useWedge(block: Block, sign: i32): void {
  const offset = load<usize>(WEDGE_ADDRESSES + 4 * (WEDGES * i32(block.size) + i32(block.wedgeIndex)));
  useMask(WEDGE_MASTERS + (offset ^ (sign * MASTER_BYTES)), MASTER_SIDE);
}

export function useEvenMask(weight: i32): void {
  useMask(Thread.scratch + LUMA_MASK, 0);
  fillVectors(Mask.at, i8x16.splat(i8(weight)), Area.width);
}

/** 7.11.3.12, from the two kept predictions of luma. */
export function useDifferenceMask(isInverse: bool): void {
  useMask(Thread.scratch + LUMA_MASK, MADE_STRIDE);
  const shift = bitDepth() - 8 + keptBits();
  const half = i16x8.shl(i16x8.splat(1), shift - 1);
  const base = i16x8.splat(isInverse ? 64 - 38 : 38);
  const sign = i16x8.splat(isInverse ? -1 : 1);
  const most = i16x8.splat(64 - 38);
  let kept = Thread.scratch + FIRST_KEPT;
  for (let x = 0; x < Area.width; x += 8) {
    let to = Mask.at + x;
    const end = kept + Area.height * KEPT_STRIDE;
    do {
      const first = v128.load(kept);
      const second = v128.load(kept, SECOND_KEPT - FIRST_KEPT);
      const difference = i16x8.sub(i16x8.max_s(first, second), i16x8.min_s(first, second));
      const steps = i16x8.min_s(i16x8.shr_u(i16x8.add_sat_u(difference, half), shift + 4), most);
      const weights = i16x8.add(base, i16x8.mul(steps, sign));
      storeLow64(to, i8x16.narrow_i16x8_u(weights, weights));
      to += MADE_STRIDE;
    } while ((kept += KEPT_STRIDE) < end);
  }
}

/** 7.11.3.13. The weights only fall, so that of the nearer edge is the larger. */
export function useIntraMask(mode: InterIntraMode): void {
  if (mode == InterIntraMode.Dc) return useEvenMask(32);
  useMask(Thread.scratch + LUMA_MASK, MADE_STRIDE);
  const ramp = INTRA_RAMPS + floorLog2(max(Area.fullWidth, Area.fullHeight)) * RAMP_BYTES;
  for (let x = 0; x < Area.width; x += 16) {
    const across = mode == InterIntraMode.Vertical ? i8x16.splat(0) : v128.load(ramp + x);
    for (let y = 0; y < Area.height; y++) {
      const down = mode == InterIntraMode.Horizontal ? across : v128.load8_splat(ramp + y);
      v128.store(Mask.at + y * MADE_STRIDE + x, i8x16.max_u(across, down));
    }
  }
}

/** Turns the mask of luma into that of the chroma area, as 7.11.3.14 reads it. */
export function subsampleMask(): void {
  if (!Area.subX) return;
  const from = Mask.at;
  const stride = Mask.stride;
  const below = Area.subY ? stride : 0;
  const two = i16x8.splat(2);
  useMask(Thread.scratch + CHROMA_MASK, MADE_STRIDE);
  for (let y = 0; y < Area.height; y++) {
    for (let x = 0; x < Area.width; x += 8) {
      const at = from + (y << Area.subY) * stride + 2 * x;
      const sums = i16x8.extadd_pairwise_i8x16_u(i8x16.add(v128.load(at), v128.load(at + below)));
      const weights = i16x8.shr_u(i16x8.add(sums, two), 2);
      const bytes = i8x16.narrow_i16x8_u(weights, weights);
      storeLow64(Mask.at + y * MADE_STRIDE + x, isNarrow() ? zipLow32(bytes, bytes) : bytes);
    }
  }
}
