// 8.6.2 to 8.6.8: from one block's levels to a residual, added to its prediction.

import { fillVectors } from '../common/copy';
import { clip3 } from '../common/math';
import { addLevel, levelsHead } from '../common/trace-residual';
import { decodeBin } from './cabac';
import { Context } from './contexts';
import { IntraMode } from './intra-tables';
import { addDc, addTransformed, coefficientOffset } from './kernels/transform';
import { CHROMA_RESIDUAL, COEFFICIENTS, LEVELS, LUMA_RESIDUAL } from './memory-map';
import { accumulate, addResidual, inverseTransform, predictFromLuma, scaleUntransformed } from './plain/transform';
import { qpOfPlane } from './qp-prediction';
import { Coding, LEVEL_BYTES, LEVEL_POSITION, parseLevels, transformRange } from './residual-coding';
import { POSITION_SHIFT, Scan } from './scan-order';
import { Cu, depthOfPlane, job, sampleAddress, strideOf, Thread } from './state';
import { rowAfter, Trace } from './trace';

enum Rdpcm {
  Off,
  Horizontal,
  Vertical,
}

const LEVEL_SCALE = memory.data<u8>([40, 45, 51, 57, 64, 72]);
const FLAT_FACTOR = 16;

/** Parses a block's residual and adds it to the samples at `at`. `crossScale` is ResScaleVal. */
export function decodeResidual(at: usize, log2Size: i32, cIdx: i32, intraMode: i32, crossScale: i32): void {
  const picture = job();
  const maySkip = picture.transform_skip_enabled_flag && log2Size <= picture.Log2MaxTransformSkipSize;
  const isUntransformed = Cu.isLossless || (maySkip && decodeBin(Context.TransformSkipFlag + i32(cIdx != 0)) != 0);
  const rdpcm = isUntransformed ? parseRdpcm(cIdx, intraMode) : Rdpcm.Off;
  const hidesSigns = picture.sign_data_hiding_enabled_flag && !Cu.isLossless && rdpcm == Rdpcm.Off;
  const coding = (isUntransformed ? Coding.Untransformed : 0) | (hidesSigns ? Coding.HidesSigns : 0);
  const end = parseLevels(log2Size, cIdx, scanFor(log2Size, cIdx, intraMode), coding);
  if (PARSE_ONLY) return;
  if (picture.traceRows) traceLevels(at, log2Size, cIdx, end);

  if (isUntransformed || !picture.usesSimd || picture.cross_component_prediction_enabled_flag) {
    addAnyResidual(at, log2Size, cIdx, end, isUntransformed, rdpcm, crossScale);
  } else if (picture.sampleShift) addTransformedResidual<u16>(at, log2Size, cIdx, end);
  else addTransformedResidual<u8>(at, log2Size, cIdx, end);
}

function traceLevels(at: usize, log2Size: i32, cIdx: i32, end: usize): void {
  const offset = i32(at - sampleAddress(job(), cIdx, Cu.x, Cu.y));
  const stride = i32(strideOf(job(), cIdx));
  const head = levelsHead(cIdx, (offset % stride) >> job().sampleShift, offset / stride, 1 << log2Size);
  for (let entry = Thread.scratch + LEVELS; entry < end; entry += LEVEL_BYTES) {
    const startsRow = addLevel(Trace.next, head, load<i32>(entry, LEVEL_POSITION), load<i32>(entry));
    Trace.next = rowAfter(Trace.next, i32(startsRow));
  }
}

function parseRdpcm(cIdx: i32, intraMode: i32): Rdpcm {
  if (Cu.isIntra) {
    if (!job().implicit_rdpcm_enabled_flag) return Rdpcm.Off;
    return intraMode == IntraMode.Horizontal
      ? Rdpcm.Horizontal
      : intraMode == IntraMode.Vertical
        ? Rdpcm.Vertical
        : Rdpcm.Off;
  }
  if (!job().explicit_rdpcm_enabled_flag || !decodeBin(Context.ExplicitRdpcmFlag + i32(cIdx != 0))) return Rdpcm.Off;
  return decodeBin(Context.ExplicitRdpcmDirFlag + i32(cIdx != 0)) ? Rdpcm.Vertical : Rdpcm.Horizontal;
}

/** 7.4.9.11 */
// @inline
export function scanFor(log2Size: i32, cIdx: i32, intraMode: i32): Scan {
  if (!Cu.isIntra || log2Size > (cIdx == 0 || job().chromaFormat == 3 ? 3 : 2)) return Scan.Diagonal;
  return i32(u32(intraMode - 6) <= 8) * Scan.Vertical + i32(u32(intraMode - 22) <= 8) * Scan.Horizontal;
}

// @inline
export function usesDst(log2Size: i32, cIdx: i32): bool {
  return log2Size == 2 && cIdx == 0 && Cu.isIntra;
}

// @inline
export function levelScale(cIdx: i32): i64 {
  const qp = u32(qpOfPlane(cIdx));
  const octaves = (qp * 43) >> 8;
  return i64(load<u8>(LEVEL_SCALE + qp - octaves * 6)) << octaves;
}

/** The scaling factors of a block by position, or 0 if they are flat. */
// @inline
function scalingMatrix(log2Size: i32, cIdx: i32): usize {
  const matrices = job().scalingFactors;
  return matrices ? matrices + (((log2Size - 2) * 6 + (Cu.isIntra ? 0 : 3) + cIdx) << 10) : 0;
}

/** 8.6.3 */
// @inline
function scaleLevel(entry: usize, scale: i64, matrix: usize, shift: i32, largest: i64): i32 {
  const factor = matrix ? i64(load<u8>(matrix + load<i32>(entry, LEVEL_POSITION))) : FLAT_FACTOR;
  const scaled = (i64(load<i32>(entry)) * (scale * factor) + (i64(1) << (shift - 1))) >> shift;
  return i32(min(max(scaled, ~largest), largest));
}

export function addTransformedResidual<S>(at: usize, log2Size: i32, cIdx: i32, end: usize): void {
  const scale = levelScale(cIdx);
  const matrix = scalingMatrix(log2Size, cIdx);
  const shift = job().lumaDepth + log2Size - 5;
  const stride = strideOf(job(), cIdx);
  const isDst = usesDst(log2Size, cIdx);
  let entry = Thread.scratch + LEVELS;
  // The list starts with the last position.
  if (load<i32>(entry, LEVEL_POSITION) == 0 && !isDst) {
    addDc<S>(at, stride, 1 << log2Size, scaleLevel(entry, scale, matrix, shift, i16.MAX_VALUE));
    return;
  }
  const coefficients = Thread.scratch + COEFFICIENTS;
  let lastColumn = 0;
  let lastRow = 0;
  do {
    const position = load<i32>(entry, LEVEL_POSITION);
    store<i16>(coefficients + coefficientOffset(position), scaleLevel(entry, scale, matrix, shift, i16.MAX_VALUE));
    lastColumn = max(lastColumn, position);
    lastRow = max(lastRow, position & 31);
    entry += LEVEL_BYTES;
  } while (entry < end);
  addTransformed<S>(at, stride, log2Size, isDst, lastColumn >> POSITION_SHIFT, lastRow);
}

function addAnyResidual(
  at: usize,
  log2Size: i32,
  cIdx: i32,
  end: usize,
  isUntransformed: bool,
  rdpcm: Rdpcm,
  crossScale: i32,
): void {
  const picture = job();
  const depth = depthOfPlane(picture, cIdx);
  const range = transformRange(cIdx);
  const residual = clearedResidual(log2Size, cIdx);
  const scale = levelScale(cIdx);
  const matrix = isUntransformed && log2Size > 2 ? 0 : scalingMatrix(log2Size, cIdx);
  const isRotated = isUntransformed && log2Size == 2 && Cu.isIntra && picture.transform_skip_rotation_enabled_flag;
  const largest = (1 << range) - 1;
  for (let entry = Thread.scratch + LEVELS; entry < end; entry += LEVEL_BYTES) {
    const position = load<i32>(entry, LEVEL_POSITION);
    const index = ((position & 31) << log2Size) + (position >> POSITION_SHIFT);
    const value = Cu.isLossless
      ? clip3(~largest, largest, load<i32>(entry))
      : scaleLevel(entry, scale, matrix, depth + log2Size + 10 - range, largest);
    store<i32>(residual + ((isRotated ? 15 - index : index) << 2), value);
  }

  const isExtended = picture.extended_precision_processing_flag != 0;
  const bdShift = max(20 - depth, isExtended ? 11 : 0);
  if (!isUntransformed) inverseTransform(residual, log2Size, usesDst(log2Size, cIdx), range, bdShift);
  else if (!Cu.isLossless)
    scaleUntransformed(residual, log2Size, (isExtended ? min(5, bdShift - 2) : 5) + log2Size, bdShift);
  if (rdpcm != Rdpcm.Off) accumulate(residual, log2Size, rdpcm == Rdpcm.Vertical);
  finishResidual(at, residual, log2Size, cIdx, crossScale);
}

/** For a chroma block without levels of its own. */
export function addResidualFromLuma(at: usize, log2Size: i32, cIdx: i32, crossScale: i32): void {
  if (!PARSE_ONLY) finishResidual(at, clearedResidual(log2Size, cIdx), log2Size, cIdx, crossScale);
}

function clearedResidual(log2Size: i32, cIdx: i32): usize {
  const residual = Thread.scratch + (cIdx == 0 ? LUMA_RESIDUAL : CHROMA_RESIDUAL);
  fillVectors(residual, i32x4.splat(0), 4 << (2 * log2Size));
  return residual;
}

function finishResidual(at: usize, residual: usize, log2Size: i32, cIdx: i32, crossScale: i32): void {
  const picture = job();
  if (crossScale) {
    const luma = Thread.scratch + LUMA_RESIDUAL;
    predictFromLuma(residual, luma, log2Size, crossScale, picture.lumaDepth, picture.chromaDepth);
  }
  addResidual(at, strideOf(picture, cIdx), residual, log2Size, depthOfPlane(picture, cIdx));
}
