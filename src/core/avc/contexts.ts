// 9.3.1.1: the context variables.

import { branchOnBinAt, contextVariable, decodeBinAt, refill } from '../common/cabac';
import { clip3 } from '../common/math';
import { CONTEXT_INITS } from './context-tables';
import { PLANE_CONTEXT_BYTES } from './memory-map';
import { Pic, Plane, slice } from './state';
import { SliceType } from './structures';

/** Table 9-34: ctxIdxOffset. */
export enum Context {
  MbTypeI = 3,
  MbSkipFlagP = 11,
  MbTypeP = 14,
  MbTypeSuffixP = 17,
  SubMbTypeP = 21,
  MbSkipFlagB = 24,
  MbTypeB = 27,
  MbTypeSuffixB = 32,
  SubMbTypeB = 36,
  MvdX = 40,
  MvdY = 47,
  RefIdx = 54,
  MbQpDelta = 60,
  IntraChromaPredMode = 64,
  PrevIntraPredModeFlag = 68,
  RemIntraPredMode = 69,
  MbFieldDecodingFlag = 70,
  LumaPattern = 73,
  ChromaPattern = 77,
  TransformSize8x8Flag = 399,
  Count = 464,
}

// @inline
export function contextAddress(context: i32): usize {
  return Plane.contexts + (context << 3);
}

// @inline
export function decodeBin(context: i32): i32 {
  return decodeBinAt(contextAddress(context));
}

/** For a bin that decides what is parsed next. */
// @inline
export function isSetAt(address: usize): bool {
  const bin = branchOnBinAt(address);
  refill();
  return bin != 0;
}

// @inline
export function isSet(context: i32): bool {
  return isSetAt(contextAddress(context));
}

export function initContexts(): void {
  const qp = clip3(0, 51, slice().SliceQPY);
  let init = CONTEXT_INITS + (slice().slice_type == SliceType.I ? 0 : 2 + 2 * slice().cabac_init_idc);
  for (let context = 0; context < Context.Count; context++, init += 8) {
    const preCtxState = clip3(1, 126, ((i32(load<i8>(init)) * qp) >> 4) + i32(load<i8>(init, 1)));
    const valMps = i32(preCtxState > 63);
    store<u64>(contextAddress(context), contextVariable(valMps ? preCtxState - 64 : 63 - preCtxState, valMps));
  }
  // The variables from ctxIdx 460 on are those for the levels of luma again, for Cb and for Cr, with the same start.
  for (let cIdx = 1; Pic.hasFullChroma && cIdx < 3; cIdx++) {
    memory.copy(Plane.contexts + cIdx * PLANE_CONTEXT_BYTES, Plane.contexts, Context.Count << 3);
  }
}
