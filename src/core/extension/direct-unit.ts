// "Direct units": direct-p and direct-b. A method gives the motion of each 4x4 block; the parts follow from where that
// changes.

import { PartTool } from '../../blocks/layout';
import { CandidateField, Source, Status, TraceKind } from '../hevc/trace-layout';
import { logPart } from '../hevc/block-log';
import { Edge, markAllEdges, markMotionEdges } from '../hevc/edges';
import { predictInter } from '../hevc/inter-prediction';
import { fillMotionMap, listMotion, motionOf, newRecord, referenceOf, tagOf } from '../hevc/motion';
import { Cu, job, slice } from '../hevc/state';
import { newRow, setField, traceMotion, traceOwner } from '../hevc/trace';
import { acceleratedVector } from './direct-acceleration';
import { collocatedAt, dividedMotion } from './direct-b';
import { copiedMotion } from './direct-copy';
import { enhancedVector } from './direct-enhanced';
import { blendHypothesis, traceHypothesis } from './direct-hypotheses';
import { DirectPart, directPart, DirectParts, findParts, motionAddress } from './direct-parts';
import { blendCarriedSamples } from './direct-pixel';
import { mayDirectHaveResidual } from './direct-residual';
import { Run } from './direct-runs';
import { DirectBMethod, DirectMethod, Direction, Submode } from './methods';
import { fieldMotion, projectedVector } from './motion-field';
import { setPart } from './part';
import { spatialMedian } from './spatial-median';
import { isTraced, traceVector } from './trace';
import { scaledTo } from './common-derivations';

/** What the current direct unit sends. */
export class DirectUnit {
  /** A `Submode` in a P slice, and a `Direction` in a B slice. */
  static submode: i32 = 0;
  static hasHypothesis: bool = false;
  /** Of the second hypothesis from the spatial median. */
  static difference: u32 = 0;
  static isSkipped: bool = false;
}

// @inline
function isB(): bool {
  return slice().list1Length != 0;
}

/** Whether a merged unit of one part may be direct. */
export function mayBeDirect(isSkipped: bool): bool {
  return (isB() ? job().direct_b_idc : job().direct_p_idc) != 0 && (isSkipped || mayDirectHaveResidual());
}

/** How many values direct_submode has. */
// @inline
export function submodeCount(): i32 {
  return isB() || job().direct_p_idc == DirectMethod.Enhanced ? 3 : 1;
}

/** Gives the current unit its motion and its prediction, as `DirectUnit` says. */
export function predictDirect(): void {
  const size = 1 << Cu.log2Size;
  const tag = referenceOf(0, 0).tag;
  setPart(Cu.x, Cu.y, size, size);
  const spatial = usesMedian() ? spatialMedian(0, tag, true, false) : 0;
  for (let y = Cu.y; y < Cu.y + size; y += 4) {
    for (let x = Cu.x; x < Cu.x + size; x += 4) {
      const record = isB() ? dividedMotion(DirectUnit.submode, x, y) : i64x2(forwardMotion(x, y, spatial, tag), 0);
      v128.store(motionAddress(x, y), record);
    }
  }
  findParts();
  for (let index = 0; index < DirectParts.count; index++) predictPart(directPart(index));
  if (carriesSamples()) blendCarriedSamples(isB() ? DirectUnit.submode : Direction.Forward);
  if (DirectUnit.hasHypothesis) blendHypothesis(DirectUnit.difference);
}

/** direct-deblock=strong: the border of a skipped direct unit is filtered like that of an intra unit. */
export function markSkippedDirectEdges(x: i32, y: i32, size: i32): void {
  if (job().direct_strong_deblock_flag) markAllEdges(x, y, size, Edge.Intra);
}

// @inline
function usesMedian(): bool {
  return !isB() && job().direct_p_idc == DirectMethod.Enhanced && DirectUnit.submode != Submode.Projected;
}

// @inline
function carriesSamples(): bool {
  return isB() ? job().direct_b_idc == DirectBMethod.Pixel : job().direct_p_idc == DirectMethod.Pixel;
}

/** In a P slice. */
// @inline
function forwardMotion(x: i32, y: i32, spatial: u32, tag: i32): u64 {
  switch (job().direct_p_idc) {
    case DirectMethod.Copy:
      return copiedMotion(x, y);
    case DirectMethod.Enhanced:
      return motionOf(enhancedVector(DirectUnit.submode, spatial, x, y), tag);
    case DirectMethod.Acceleration:
      return motionOf(acceleratedVector(x, y), tag);
    default:
      return motionOf(projectedVector(0, x, y), tag);
  }
}

function predictPart(part: DirectPart): void {
  const x = i32(part.x);
  const y = i32(part.y);
  const width = i32(part.width);
  const height = i32(part.height);
  const record = newRecord(listMotion(motionAddress(x, y), 0), listMotion(motionAddress(x, y), 1));
  fillMotionMap(x, y, width, height, record);
  markMotionEdges(x, y, width, height);
  if (job().blockRows) logPart(x, y, width, height, ~directTools(), -1, record);
  if (isTraced()) tracePart(x, y, record);
  predictInter(x, y, width, height, record);
}

function directTools(): i32 {
  let tools: i32 = PartTool.Direct;
  if (carriesSamples()) tools |= PartTool.Carried;
  if (DirectUnit.hasHypothesis) tools |= PartTool.Hypothesis;
  if (Run.place > 0) tools |= PartTool.Run;
  if (DirectUnit.isSkipped && job().direct_strong_deblock_flag) tools |= PartTool.StrongDeblock;
  return tools;
}

function tracePart(x: i32, y: i32, record: usize): void {
  traceOwner(x, y, 0);
  if (isB()) traceDivided(x, y, record);
  else traceForward(x, y, tagOf(listMotion(record, 0)));
  const row = newRow(TraceKind.Direct);
  setField(row, CandidateField.List, i32(isB()));
  setField(row, CandidateField.Source, isB() ? job().direct_b_idc : job().direct_p_idc);
  setField(row, CandidateField.Index, DirectUnit.submode);
  setField(row, CandidateField.X, Run.place);
  setField(row, CandidateField.Y, Run.length + 1);
  if (DirectUnit.hasHypothesis) traceHypothesis(DirectUnit.difference);
}

function traceDivided(x: i32, y: i32, record: usize): void {
  const original = collocatedAt(x, y);
  const row = traceVector(Source.Collocated, original ? Status.Input : Status.Intra, x, y, 0, 0);
  for (let list = 0; list < 2; list++) traceMotion(row, list, listMotion(record, list), original);
}

function traceForward(x: i32, y: i32, tag: i32): void {
  if (usesMedian()) traceVector(Source.Median, Status.Input, 0, 0, motionOf(spatialMedian(0, tag, true, true), tag), 0);
  if (!usesMedian() || DirectUnit.submode == Submode.Blended) traceField(Source.Previous, 0, x, y, tag);
  if (job().direct_p_idc == DirectMethod.Acceleration && slice().list0Length > 1)
    traceField(Source.BeforePrevious, 1, x & ~7, y & ~7, tag);
}

function traceField(source: Source, refIdx: i32, x: i32, y: i32, tag: i32): void {
  const original = fieldMotion(0, refIdx, x, y);
  const motion = original ? scaledTo(original, tag) : motionOf(0, tag);
  traceVector(source, original ? Status.Input : Status.Intra, x, y, motion, original);
}
