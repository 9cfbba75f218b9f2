// The affine model of a warped block: 7.11.3.6 to 7.11.3.8.

import { clip3 } from '../../common/math';
import { mvX, mvY } from '../../common/vectors';
import { roundShiftSigned } from '../../superblock/samples';
import { Block, WARP_SAMPLE_BYTES, WarpSamples } from '../records';

/** 1 in a model's parameters. */
const ONE = 1 << 16;
const LARGEST_SLANT = (1 << 13) - 1;
const TRANSLATION_LIMIT = 1 << 23;
/** LS_MV_MAX */
const VECTOR_LIMIT = 256;

/** warpParams, in their order. */
export class WarpModel {
  x: i32 = 0;
  y: i32 = 0;
  xPerX: i32 = 0;
  xPerY: i32 = 0;
  yPerX: i32 = 0;
  yPerY: i32 = 0;
}

/** What `setUpShear` found last. */
export class Shear {
  static alpha: i32 = 0;
  static beta: i32 = 0;
  static gamma: i32 = 0;
  static delta: i32 = 0;
}

class Divisor {
  static shift: i32 = 0;
  static factor: i64 = 0;
}

/** Round2Signed */
export function roundShiftLong(value: i64, shift: i32): i64 {
  const size = (abs(value) + ((i64(1) << shift) >> 1)) >> shift;
  return value < 0 ? -size : size;
}

// @inline
function clipLong(low: i32, high: i32, value: i64): i32 {
  return i32(min<i64>(max<i64>(value, low), high));
}

/** 7.11.3.7. Div_Lut holds rounded reciprocals. */
function resolveDivisor(divisor: i64): void {
  const bits = 63 - i32(clz(abs(divisor)));
  const leading = i32(bits > 8 ? roundShiftLong(abs(divisor), bits - 8) : abs(divisor) << (8 - bits));
  const reciprocal = ((1 << 22) + (leading >> 1)) / leading;
  Divisor.shift = bits + 14;
  Divisor.factor = divisor < 0 ? -reciprocal : reciprocal;
}

// @inline
function divided(value: i64): i64 {
  return roundShiftLong(value * Divisor.factor, Divisor.shift);
}

// @inline
function reduced(value: i64): i32 {
  return roundShiftSigned(clipLong(-32_768, 32_767, value), 6) << 6;
}

/** 7.11.3.6. Returns warpValid, which keeps every filter's index inside its table. */
export function setUpShear(model: WarpModel): bool {
  if (model.xPerX <= 0) return false;
  resolveDivisor(model.xPerX);
  Shear.alpha = reduced(model.xPerX - ONE);
  Shear.beta = reduced(model.xPerY);
  Shear.gamma = reduced(divided(i64(model.yPerX) << 16));
  Shear.delta = reduced(i64(model.yPerY) - divided(i64(model.xPerY) * model.yPerX) - ONE);
  return 4 * abs(Shear.alpha) + 7 * abs(Shear.beta) < ONE && 4 * abs(Shear.gamma) + 4 * abs(Shear.delta) < ONE;
}

/** ls_product */
// @inline
function product(a: i32, b: i32): i64 {
  return ((a * b) >> 2) + a + b;
}

/** diag or nondiag */
function solved(centre: i32, value: i64): i32 {
  return clipLong(centre - LARGEST_SLANT, centre + LARGEST_SLANT, divided(value));
}

/** 7.11.3.8: fits a model to the neighbours' vectors by least squares. Returns LocalValid. */
export function estimateWarp(model: WarpModel, block: Block): bool {
  const midX = 4 * i32(block.column) + 2 * i32(block.w4) - 1;
  const midY = 4 * i32(block.row) + 2 * i32(block.h4) - 1;
  let a00: i64 = 0,
    a01: i64 = 0,
    a11: i64 = 0;
  let bx0: i64 = 0,
    bx1: i64 = 0,
    by0: i64 = 0,
    by1: i64 = 0;
  for (let index = 0; index < changetype<WarpSamples>(block.extras).count; index++) {
    const sample = block.extras + offsetof<WarpSamples>() + WARP_SAMPLE_BYTES * index;
    const sy = load<i32>(sample) - 8 * midY;
    const sx = load<i32>(sample, 4) - 8 * midX;
    const dy = load<i32>(sample, 8) - 8 * midY - mvY(block.mv0);
    const dx = load<i32>(sample, 12) - 8 * midX - mvX(block.mv0);
    if (abs(sx - dx) >= VECTOR_LIMIT || abs(sy - dy) >= VECTOR_LIMIT) continue;
    a00 += product(sx, sx) + 8;
    a01 += product(sx, sy) + 4;
    a11 += product(sy, sy) + 8;
    bx0 += product(sx, dx) + 8;
    bx1 += product(sy, dx) + 4;
    by0 += product(sx, dy) + 4;
    by1 += product(sy, dy) + 8;
  }
  const determinant = a00 * a11 - a01 * a01;
  if (determinant == 0) return false;

  resolveDivisor(determinant);
  Divisor.factor <<= max(16 - Divisor.shift, 0);
  Divisor.shift = max(Divisor.shift - 16, 0);
  model.xPerX = solved(ONE, a11 * bx0 - a01 * bx1);
  model.xPerY = solved(0, a00 * bx1 - a01 * bx0);
  model.yPerX = solved(0, a11 * by0 - a01 * by1);
  model.yPerY = solved(ONE, a00 * by1 - a01 * by0);
  const x = (mvX(block.mv0) << 13) - midX * (model.xPerX - ONE) - midY * model.xPerY;
  const y = (mvY(block.mv0) << 13) - midX * model.yPerX - midY * (model.yPerY - ONE);
  model.x = clip3(-TRANSLATION_LIMIT, TRANSLATION_LIMIT - 1, x);
  model.y = clip3(-TRANSLATION_LIMIT, TRANSLATION_LIMIT - 1, y);
  return true;
}
