// 8.4.2.1 and 8.4.2.3: the reference lists of a slice, as frame, top and bottom macroblocks see them.

import { clip3 } from '../common/math';
import { awaitProgress } from '../common/progress';
import { IMPLICIT_WEIGHTS, SPARE_REFERENCE, VIEW_LIST_BYTES, VIEWS } from './memory-map';
import { UNUSED } from './record';
import { job, Mb, slice, Thread } from './state';
import { Frame, Job, Reference, Structure } from './structures';

/** A reference frame or field. */
export class View {
  luma: usize = 0;
  cb: usize = 0;
  /** `Reference.id` * 4 + its `Structure`. */
  id: i32 = 0;
  /** How many of its lines are known to be final. */
  readyLines: i32 = 0;
  poc: i32 = 0;
  /** Table 8-9 */
  chromaOffset: i32 = 0;
  reference: usize = 0;
  /** In list 0, for temporal direct: DistScaleFactor. */
  scale: i32 = 0;
}

/** The lists of the current macroblock. */
export class Lists {
  static views: usize = 0;
  static implicitWeights: usize = 0;
  static structure: i32 = 0;
  /** 1 where each entry of the slice's lists stands for two fields. */
  static indexShift: i32 = 0;
  static poc: i32 = 0;
}

export const UNSCALED = 256;
export const EVEN_WEIGHT = 32;
const VIEW_BYTES: usize = 32;
const MAX_LENGTH = 32;

/** Index -1 gives a view whose id and order count are 0, and whose reference is a spare one. */
// @inline
export function viewOf(list: i32, refIndex: i32): View {
  return changetype<View>(Lists.views + list * VIEW_LIST_BYTES + refIndex * VIEW_BYTES);
}

// @inline
export function referenceOf(view: View): Reference {
  return changetype<Reference>(view.reference);
}

// @inline
export function listLength(list: i32): i32 {
  return min((list ? slice().list1Length : slice().list0Length) << Lists.indexShift, MAX_LENGTH);
}

/** The weight of list 1, in 64ths. */
// @inline
export function implicitWeightAt(refIndex0: i32, refIndex1: i32): usize {
  return Lists.implicitWeights + (refIndex0 * MAX_LENGTH + refIndex1) * 2;
}

export function selectLists(structure: i32): void {
  const picture = job();
  Lists.views = Thread.scratch + VIEWS + (structure - 1) * 2 * VIEW_LIST_BYTES + VIEW_BYTES;
  Lists.implicitWeights = Thread.scratch + IMPLICIT_WEIGHTS + (structure - 1) * MAX_LENGTH * MAX_LENGTH * 2;
  Lists.structure = structure;
  Lists.indexShift = i32(structure != picture.structure);
  if (structure == Structure.Frame) Lists.poc = min(picture.topPoc, picture.bottomPoc);
  else Lists.poc = structure == Structure.Top ? picture.topPoc : picture.bottomPoc;
}

/** At the start of a slice. Leaves them selected. */
export function buildLists(structure: i32): void {
  selectLists(structure);
  for (let list = 0; list < 2; list++) {
    viewOf(list, UNUSED).reference = Thread.scratch + SPARE_REFERENCE;
    for (let refIndex = 0; refIndex < listLength(list); refIndex++) {
      const entry = list * slice().list0Length + (refIndex >> Lists.indexShift);
      const reference = changetype<Reference>(slice().references + entry * offsetof<Reference>());
      const parity = refIndex & 1 ? Structure.Frame - structure : structure;
      buildView(viewOf(list, refIndex), job(), reference, Lists.indexShift ? parity : reference.structure);
    }
  }
  if (listLength(1) == 0) return;
  for (let refIndex0 = 0; refIndex0 < listLength(0); refIndex0++) {
    const view = viewOf(0, refIndex0);
    view.scale = scaleBetween(view, viewOf(1, 0));
    if (PARSE_ONLY || !slice().hasImplicitWeights) continue;
    for (let refIndex1 = 0; refIndex1 < listLength(1); refIndex1++) {
      store<i16>(implicitWeightAt(refIndex0, refIndex1), implicitWeight(view, viewOf(1, refIndex1)));
    }
  }
}

function buildView(view: View, picture: Job, reference: Reference, structure: i32): void {
  const plane = changetype<Frame>(reference.frame).luma;
  const isBottom = i32(structure == Structure.Bottom);
  view.luma = plane + isBottom * picture.lumaStride;
  view.cb = plane + picture.lumaToCb + isBottom * picture.chromaStride;
  view.id = reference.id * 4 + structure;
  view.readyLines = i32.MIN_VALUE;
  view.poc = structure == reference.structure ? reference.poc : isBottom ? reference.bottomPoc : reference.topPoc;
  view.chromaOffset = picture.chromaFormat == 1 ? 2 * (Lists.structure - structure) : 0;
  view.reference = changetype<usize>(reference);
}

/** tb and td */
// @inline
export function pocDistance(from: i32, to: i32): i32 {
  return clip3(-128, 127, from - to);
}

/** 8.4.1.2.3 */
function scaleBetween(first: View, second: View): i32 {
  const td = pocDistance(second.poc, first.poc);
  if (td == 0 || referenceOf(first).isLongTerm) return UNSCALED;
  const tx = (16384 + abs(td / 2)) / td;
  return clip3(-1024, 1023, (pocDistance(Lists.poc, first.poc) * tx + 32) >> 6);
}

function implicitWeight(first: View, second: View): i32 {
  if (first.poc == second.poc || referenceOf(first).isLongTerm || referenceOf(second).isLongTerm) return EVEN_WEIGHT;
  const weight = scaleBetween(first, second) >> 2;
  return weight < -64 || weight > 128 ? EVEN_WEIGHT : weight;
}

/** Waits until the view has that many lines, counted as the current macroblock counts them. */
// @inline
export function awaitLines(view: View, lines: i32): void {
  if (lines > view.readyLines) awaitMoreLines(view, lines);
}

function awaitMoreLines(view: View, lines: i32): void {
  const reference = referenceOf(view);
  reference.isUsed = 1;
  // Whatever the lists say, a picture never waits for itself.
  const fields = view.id & (reference.frame == job().frame ? ~job().structure : Structure.Frame);
  view.readyLines = awaitFrame(reference.frame, fields, max(lines, 1) << Mb.isField) >> Mb.isField;
}

// @inline
export function progressOf(frame: usize, field: i32): usize {
  return frame + (field == Structure.Top ? offsetof<Frame>('topLines') : offsetof<Frame>('bottomLines'));
}

/** Returns how many lines of the frame are final in those fields. */
export function awaitFrame(frame: usize, structure: i32, lines: i32): i32 {
  let ready = i32.MAX_VALUE;
  for (let field = Structure.Top; field <= Structure.Bottom; field++) {
    if (!(structure & field)) continue;
    awaitProgress(progressOf(frame, field), lines);
    ready = min(ready, atomic.load<i32>(progressOf(frame, field)));
  }
  return ready;
}
