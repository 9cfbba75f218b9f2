// 7.3.5: one macroblock, from its type to its samples.

import { fillVectors } from '../common/copy';
import { BitsField } from '../common/trace-row';
import { logMacroblock } from './block-log';
import { keepIntra, keepMotion } from './collocated';
import { firstIntraType, parseMbType, parsePattern, parseTransformSizeFlag } from './elements';
import { deriveSkippedMotion, parseMotion, summarizeMotion } from './inter-macroblock';
import { predictParts } from './inter-prediction';
import {
  decodeIntraChroma,
  decodeLargeLuma,
  decodeSmallBlocks,
  parseLargeChromaMode,
  parseSmallModes,
} from './intra-macroblock';
import { SmallMode } from './kernels/intra-small';
import { Direction } from './lossless';
import { MbType } from './macroblock-types';
import { leaveUnused } from './motion';
import { decodePcm } from './pcm';
import { nextPlane } from './planes';
import { parseQpDelta, planeQps, Qp } from './qp';
import { addFlags, ALL_CODED, Flag, has, Record } from './record';
import { decodeChroma, decodeInterLuma, startResidual } from './residual';
import { keepMacroblock, keepsStages } from './stage-copies';
import { job, Mb, Pic, Plane, slice, Thread } from './state';
import { SliceType } from './structures';
import { countBits, traceMacroblock } from './trace';

/** As the record of a skipped macroblock. */
// @inline
export function clearRecord(): void {
  const record = Mb.record;
  store<u64>(record, Mb.isField * Flag.Field, Record.Flags);
  store<u32>(record, Thread.slice, Record.Slice);
  v128.store(record, i8x16.splat(i8(slice().constrained_intra_pred_flag ? -1 : SmallMode.Dc)), Record.IntraModes);
  if (Pic.hasFullChroma) fillVectors(record + Record.FullChroma, i32x4.splat(0), 64);
  if (Pic.isCabac) return;
  v128.store(record, i32x4.splat(0), Record.TotalCoeffs);
  v128.store(record, i32x4.splat(0), Record.TotalCoeffs + 16);
}

export function decodeMacroblock(isSkipped: bool): void {
  const predictedQp = Qp.luma;
  const previousDelta = Qp.delta;
  Qp.delta = 0;
  clearRecord();
  store<u32>(Mb.record, Qp.planes, Record.Qps);
  if (isSkipped) {
    Mb.type = MbType.Skipped;
    deriveSkippedMotion();
    predictInter();
  } else {
    const type = (Mb.type = parseMbType());
    countBits(BitsField.Mode);
    if (type < firstIntraType()) decodeInter(type, previousDelta);
    else decodeIntra(type - firstIntraType(), previousDelta);
  }
  if (!job().blockRows || Mb.isFaulty) return;
  logMacroblock();
  if (Pic.isTraced) traceMacroblock(predictedQp);
  if (keepsStages()) keepMacroblock(job().unfilteredFrame);
}

// @inline
function predictInter(): void {
  if (!PARSE_ONLY || job().keepsMotion) summarizeMotion();
  if (!PARSE_ONLY) predictParts();
  if (job().keepsMotion) keepMotion();
  if (keepsStages()) keepMacroblock(job().predictionFrame);
}

// @inline
function startLevels(pattern: i32, previousDelta: i32): void {
  store<u8>(Mb.record, pattern, Record.Pattern);
  parseQpDelta(previousDelta);
  store<u32>(Mb.record, Qp.planes, Record.Qps);
}

function decodeInter(type: i32, previousDelta: i32): void {
  addFlags(Flag.NotSkipped);
  const mayHave8x8 = parseMotion(type);
  countBits(BitsField.Motion);
  predictInter();
  const pattern = parsePattern(0);
  if (!pattern) return;
  const has8x8 = pattern & 15 && mayHave8x8 && slice().transform_8x8_mode_flag ? parseTransformSizeFlag() : 0;
  addFlags(has8x8 * Flag.Transform8x8);
  startLevels(pattern, previousDelta);
  do {
    startResidual(false);
    decodeInterLuma(pattern, has8x8 != 0);
  } while (nextPlane());
  if (pattern > 15) decodeChroma(pattern > 31, Direction.None);
}

/** Table 7-11 */
function decodeIntra(type: i32, previousDelta: i32): void {
  addFlags(Flag.NotSkipped | Flag.NotDirect | Flag.Intra | (type == MbType.IntraNxN ? 0 : Flag.NotIntraNxN));
  v128.store(Mb.record, i8x16.splat(i8(SmallMode.Dc)), Record.IntraModes);
  if (Pic.sliceType != SliceType.I) leaveUnused(0);
  if (Pic.sliceType == SliceType.B) leaveUnused(1);
  if (job().keepsMotion) keepIntra();
  if (type == MbType.Pcm) {
    decodePcmMacroblock();
    return;
  }
  if (type == MbType.IntraNxN) {
    if (slice().transform_8x8_mode_flag) addFlags(parseTransformSizeFlag() * Flag.Transform8x8);
    parseSmallModes(has(Mb.record, Flag.Transform8x8));
  }
  const chromaMode = parseLargeChromaMode();
  countBits(BitsField.Mode);
  const pattern = type == MbType.IntraNxN ? parsePattern(1) : patternOf16x16(type - 1);
  const hasLevels = pattern != 0 || type != MbType.IntraNxN;
  if (hasLevels) startLevels(pattern, previousDelta);
  do {
    if (hasLevels) startResidual(true);
    if (type == MbType.IntraNxN) decodeSmallBlocks(pattern, has(Mb.record, Flag.Transform8x8));
    else decodeLargeLuma((type - 1) & 3, (pattern & 15) != 0);
  } while (nextPlane());
  if (Pic.chromaHeight) decodeIntraChroma(chromaMode, pattern);
}

// @inline
function patternOf16x16(variant: i32): i32 {
  return variant < 12 ? (variant >> 2) << 4 : (((variant - 12) >> 2) << 4) + 15;
}

/** To its neighbours it is full of levels, at QP 0. */
function decodePcmMacroblock(): void {
  store<u8>(Mb.record, 47, Record.Pattern);
  store<u32>(Mb.record, planeQps(0), Record.Qps);
  do {
    const levels = Mb.record + Plane.toLevels;
    store<u8>(levels, 7, Record.CodedDc);
    store<u32>(levels, ALL_CODED, Record.Coded);
    v128.store(levels, i8x16.splat(16), Record.TotalCoeffs);
  } while (nextPlane());
  v128.store(Mb.record, i8x16.splat(16), Record.TotalCoeffs + 16);
  decodePcm();
  if (keepsStages()) keepMacroblock(job().predictionFrame);
}
