// "Direct units": direct-p. A method gives the motion of each 4x4 block; the parts follow from where that changes.

import { PartTool } from '../../blocks/layout';
import { Source, Status } from '../hevc/trace-layout';
import { logPart } from '../hevc/block-log';
import { markMotionEdges } from '../hevc/edges';
import { predictInter } from '../hevc/inter-prediction';
import { fillMotionMap, motionOf, newRecord, referenceOf, tagOf } from '../hevc/motion';
import { Cu, job, slice } from '../hevc/state';
import { traceOwner } from '../hevc/trace';
import { acceleratedVector } from './direct-acceleration';
import { copiedMotion } from './direct-copy';
import { enhancedVector } from './direct-enhanced';
import { DirectPart, directPart, DirectParts, findParts, motionAddress } from './direct-parts';
import { blendCarriedSamples } from './direct-pixel';
import { mayDirectHaveResidual } from './direct-residual';
import { DirectMethod, Submode } from './methods';
import { fieldMotion, projectedVector } from './motion-field';
import { setPart } from './part';
import { spatialMedian } from './spatial-median';
import { isTraced, traceDirect, traceVector } from './trace';
import { scaledTo } from './common-derivations';

class Direct {
  static submode: Submode = Submode.Projected;
}

/** Whether a merged unit of one part has direct_flag. */
export function mayBeDirect(isSkipped: bool): bool {
  return job().direct_p_idc != DirectMethod.Off && !slice().list1Length && (isSkipped || mayDirectHaveResidual());
}

/** How many values direct_submode has. */
// @inline
export function submodeCount(): i32 {
  return job().direct_p_idc == DirectMethod.Enhanced ? 3 : 1;
}

/** Gives the current unit its motion and its prediction. */
export function predictDirect(submode: Submode): void {
  const size = 1 << Cu.log2Size;
  const tag = referenceOf(0, 0).tag;
  Direct.submode = submode;
  setPart(Cu.x, Cu.y, size, size);
  const spatial = usesMedian() ? spatialMedian(0, tag, true, false) : 0;
  for (let y = Cu.y; y < Cu.y + size; y += 4)
    for (let x = Cu.x; x < Cu.x + size; x += 4) store<u64>(motionAddress(x, y), directMotion(x, y, spatial, tag));
  findParts();
  for (let index = 0; index < DirectParts.count; index++) predictPart(directPart(index));
  if (job().direct_p_idc == DirectMethod.Pixel) blendCarriedSamples();
}

// @inline
function usesMedian(): bool {
  return job().direct_p_idc == DirectMethod.Enhanced && Direct.submode != Submode.Projected;
}

// @inline
function directMotion(x: i32, y: i32, spatial: u32, tag: i32): u64 {
  switch (job().direct_p_idc) {
    case DirectMethod.Copy:
      return copiedMotion(x, y);
    case DirectMethod.Enhanced:
      return motionOf(enhancedVector(Direct.submode, spatial, x, y), tag);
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
  const motion = load<u64>(motionAddress(x, y));
  const record = newRecord(motion, 0);
  fillMotionMap(x, y, width, height, record);
  markMotionEdges(x, y, width, height);
  const carries = job().direct_p_idc == DirectMethod.Pixel ? PartTool.Carried : 0;
  if (job().blockRows) logPart(x, y, width, height, ~(PartTool.Direct | carries), -1, record);
  if (isTraced()) tracePart(x, y, tagOf(motion));
  predictInter(x, y, width, height, record);
}

function tracePart(x: i32, y: i32, tag: i32): void {
  const method = job().direct_p_idc;
  traceOwner(x, y, 0);
  if (usesMedian()) traceVector(Source.Median, Status.Input, 0, 0, motionOf(spatialMedian(0, tag, true, true), tag), 0);
  if (!usesMedian() || Direct.submode == Submode.Blended) traceField(Source.Previous, 0, x, y, tag);
  if (method == DirectMethod.Acceleration && slice().list0Length > 1)
    traceField(Source.BeforePrevious, 1, x & ~7, y & ~7, tag);
  traceDirect(Direct.submode);
}

function traceField(source: Source, refIdx: i32, x: i32, y: i32, tag: i32): void {
  const original = fieldMotion(refIdx, x, y);
  const motion = original ? scaledTo(original, tag) : motionOf(0, tag);
  traceVector(source, original ? Status.Input : Status.Intra, x, y, motion, original);
}
