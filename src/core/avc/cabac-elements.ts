// 9.3.2 and 9.3.3.1: the syntax elements of a macroblock in CABAC, but for its levels.

import { decodeBinAt, decodeBypass, decodeBypassBits, decodeBypassUnary, decodeTerminate } from '../common/cabac';
import { vectorOf } from '../common/vectors';
import { Context, contextAddress, decodeBin, isSet, isSetAt } from './contexts';
import { DIRECT_TYPE, MbType } from './macroblock-types';
import { Flag, flagsOf, patternOf } from './record';
import { Mb, Pic } from './state';
import { SliceType } from './structures';

/** Longer than any valid unary code. */
const UNARY_LIMIT = 128;

/** How many of the neighbours to the left and above have the flag. */
// @inline
function countOf(flag: Flag): i32 {
  return ((flagsOf(Mb.left) & flag) + (flagsOf(Mb.above) & flag)) >> ctz<i32>(flag);
}

/** For elements that are not worth their own copy of the engine. */
export function decodeFlag(context: i32): i32 {
  return decodeBin(context);
}

// @inline
export function decodeSkipFlag(): bool {
  const first = Pic.sliceType == SliceType.P ? Context.MbSkipFlagP : Context.MbSkipFlagB;
  return isSet(first + countOf(Flag.NotSkipped));
}

// @inline
export function decodeTransformSizeFlag(): i32 {
  return decodeFlag(Context.TransformSize8x8Flag + countOf(Flag.Transform8x8));
}

// @inline
export function decodeMbType(): i32 {
  if (Pic.sliceType == SliceType.I) return decodeIntraType(Context.MbTypeI, countOf(Flag.NotIntraNxN), 1);
  if (Pic.sliceType == SliceType.P) {
    const type = decodePrefixP();
    return type == MbType.FirstIntraP ? type + decodeIntraType(Context.MbTypeSuffixP, 0, 0) : type;
  }
  const type = decodePrefixB();
  return type == MbType.FirstIntraB ? type + decodeIntraType(Context.MbTypeSuffixB, 0, 0) : type;
}

/** Table 9-36. In I slices each bin has a context of its own. */
function decodeIntraType(first: i32, increment: i32, isIntraSlice: i32): i32 {
  if (!decodeFlag(first + increment)) return MbType.IntraNxN;
  if (decodeTerminate()) return MbType.Pcm;
  const luma = first + 1 + 2 * isIntraSlice;
  let type = 1 + 12 * decodeFlag(luma);
  if (decodeFlag(luma + 1)) type += 4 + 4 * decodeFlag(luma + 1 + isIntraSlice);
  type += 2 * decodeFlag(luma + 2 + isIntraSlice);
  return type + decodeFlag(luma + 2 + 2 * isIntraSlice);
}

// @registers
function decodePrefixP(): i32 {
  if (isSet(Context.MbTypeP)) return MbType.FirstIntraP;
  const isHalved = i32(isSet(Context.MbTypeP + 1));
  const last = decodeBin(Context.MbTypeP + 2 + isHalved);
  return select<i32>(2 - last, 3 * last, isHalved);
}

/** Table 9-37 */
// @registers
function decodePrefixB(): i32 {
  if (!isSet(Context.MbTypeB + countOf(Flag.NotDirect))) return DIRECT_TYPE;
  const later = contextAddress(Context.MbTypeB + 5);
  if (!isSet(Context.MbTypeB + 3)) return 1 + decodeBinAt(later);
  let bins = 2 + decodeBin(Context.MbTypeB + 4);
  do bins = 2 * bins + decodeBinAt(later);
  while (bins < 16);
  bins -= 16;
  if (bins < 8) return bins + 3;
  if (bins >= 13) return bins == 13 ? MbType.FirstIntraB : bins == 14 ? 11 : MbType.QuartersB;
  return 2 * bins + decodeBinAt(later) - 4;
}

/** Table 9-38 */
export function decodeSubMbType(): i32 {
  if (Pic.sliceType == SliceType.P) {
    if (decodeFlag(Context.SubMbTypeP)) return 0;
    return decodeFlag(Context.SubMbTypeP + 1) ? 3 - decodeFlag(Context.SubMbTypeP + 2) : 1;
  }
  const later = Context.SubMbTypeB + 3;
  if (!decodeFlag(Context.SubMbTypeB)) return 0;
  if (!decodeFlag(Context.SubMbTypeB + 1)) return 1 + decodeFlag(later);
  let type = 3;
  if (decodeFlag(Context.SubMbTypeB + 2)) {
    if (decodeFlag(later)) return 11 + decodeFlag(later);
    type = 7;
  }
  type += 2 * decodeFlag(later);
  return type + decodeFlag(later);
}

// @registers
export function decodeRefIdx(increment: i32): i32 {
  let refIdx = 0;
  while (isSet(Context.RefIdx + increment) && ++refIdx < UNARY_LIMIT) increment = min(refIdx + 3, 5);
  return refIdx;
}

/** Both components. `sizes` has a byte for each, the sum of the neighbours' sizes of mvd. */
// @registers
export function decodeMvd(sizes: i32): i32 {
  const x = decodeMvdComponent(contextAddress(Context.MvdX), sizes & 255);
  return vectorOf(x, decodeMvdComponent(contextAddress(Context.MvdY), sizes >> 8));
}

// @inline
function decodeMvdComponent(contexts: usize, size: i32): i32 {
  if (!isSetAt(contexts + ((i32(size > 2) + i32(size > 32)) << 3))) return 0;
  let value = 1;
  while (isSetAt(contexts + (min(value + 2, 6) << 3))) {
    if (++value < 9) continue;
    value += decodeEscape(3);
    break;
  }
  return withSign(value);
}

/** 9.3.2.3: the Exp-Golomb suffix. */
// @inline
export function decodeEscape(order: i32): i32 {
  const prefix = decodeBypassUnary(19);
  return (((1 << prefix) - 1) << order) + decodeBypassBits(prefix + order);
}

// @inline
export function withSign(size: i32): i32 {
  const sign = -decodeBypass();
  return (size ^ sign) - sign;
}

// @registers
export function decodeQpDelta(followsDelta: bool): i32 {
  let increment = i32(followsDelta);
  let code = 0;
  while (isSet(Context.MbQpDelta + increment) && ++code < UNARY_LIMIT) increment = min(code + 1, 3);
  return select<i32>((code + 1) >> 1, -(code >> 1), code & 1);
}

/** rem_intra_pred_mode, or -1 for the predicted mode. */
// @registers
export function decodeIntraMode(): i32 {
  if (isSet(Context.PrevIntraPredModeFlag)) return -1;
  const context = contextAddress(Context.RemIntraPredMode);
  let mode = decodeBinAt(context);
  mode += 2 * decodeBinAt(context);
  return mode + 4 * decodeBinAt(context);
}

export function decodeChromaMode(): i32 {
  if (!decodeFlag(Context.IntraChromaPredMode + countOf(Flag.HasChromaMode))) return 0;
  return decodeFlag(Context.IntraChromaPredMode + 3) ? 2 + decodeFlag(Context.IntraChromaPredMode + 3) : 1;
}

/** 9.3.3.1.1.4. Neighbouring quarters count where they are not coded. */
// @registers
export function decodePattern(): i32 {
  const left = patternOf(Mb.left);
  const above = patternOf(Mb.above);
  const last = contextAddress(Context.LumaPattern + 3);
  let pattern = decodeBinAt(last - ((((left >> 1) & 1) | ((above >> 1) & 2)) << 3));
  pattern |= decodeBinAt(last - ((pattern | ((above >> 2) & 2)) << 3)) << 1;
  pattern |= decodeBinAt(last - ((((left >> 3) & 1) | ((pattern & 1) << 1)) << 3)) << 2;
  pattern |= decodeBinAt(last - (((pattern >> 2) | (pattern & 2)) << 3)) << 3;
  if (!Pic.chromaHeight || !isSet(Context.ChromaPattern + i32(left > 15) + 2 * i32(above > 15))) return pattern;
  return pattern + 16 + 16 * decodeBin(Context.ChromaPattern + 4 + (left >> 5) + 2 * (above >> 5));
}
