// 6.4.17, with the contexts of 9.3.2: which frames a block is predicted from.

import { COMP_MODE_PROBS, COMP_REF_PROBS, SINGLE_REF_PROBS } from '../probability-layout';
import { Block } from '../records';
import { job, referenceOf, segmentOf } from '../state';
import { ReferenceMode, RefFrame } from '../symbols';
import { readNode } from './bool-decoder';
import { aboveBlock, isAvailable, leftBlock, nodeAt } from './state';

/** CompFixedRef and CompVarRef. */
class Compound {
  static fixed: RefFrame = 0;
  static first: RefFrame = 0;
  static second: RefFrame = 0;
  /** The fixed reference is `ref1`. */
  static isFixedLast: bool = false;
}

/** 6.3.18: the fixed reference is the one that lies in the other direction. */
export function setUpCompound(): void {
  const last = referenceOf(RefFrame.Last).signBias;
  if (last == referenceOf(RefFrame.Golden).signBias) Compound.fixed = RefFrame.Alt;
  else Compound.fixed = last == referenceOf(RefFrame.Alt).signBias ? RefFrame.Golden : RefFrame.Last;
  Compound.first = Compound.fixed == RefFrame.Last ? RefFrame.Golden : RefFrame.Last;
  Compound.second = Compound.fixed == RefFrame.Alt ? RefFrame.Golden : RefFrame.Alt;
  Compound.isFixedLast = referenceOf(Compound.fixed).signBias != 0;
}

// @inline
function isCompound(block: Block): bool {
  return block.ref1 > RefFrame.Intra;
}

// @inline
function uses(block: Block, refFrame: RefFrame): i32 {
  return i32(block.ref0 == refFrame) | i32(block.ref1 == refFrame);
}

// @inline
function variableOf(block: Block): RefFrame {
  return isCompound(block) && !Compound.isFixedLast ? block.ref1 : block.ref0;
}

function compoundModeContext(above: Block, left: Block): i32 {
  if (!isAvailable(above) || !isAvailable(left)) {
    const edge = isAvailable(above) ? above : left;
    if (!isAvailable(edge)) return 1;
    return isCompound(edge) ? 3 : i32(edge.ref0 == Compound.fixed);
  }
  if (isCompound(above) && isCompound(left)) return 4;
  if (!isCompound(above) && !isCompound(left))
    return i32((above.ref0 == Compound.fixed) != (left.ref0 == Compound.fixed));
  const single = isCompound(above) ? left : above;
  return 2 + i32(single.ref0 == Compound.fixed || !single.isInter);
}

function compoundReferenceContext(above: Block, left: Block): i32 {
  const second = Compound.second;
  if (!above.isInter || !left.isInter) {
    const edge = above.isInter ? above : left;
    if (!edge.isInter) return 2;
    const isOther = i32(variableOf(edge) != second);
    if (isAvailable(above) && isAvailable(left)) return 1 + 2 * isOther;
    return (isCompound(edge) ? 4 : 3) * isOther;
  }
  const ofAbove = variableOf(above);
  const ofLeft = variableOf(left);
  if (ofAbove == ofLeft) return ofAbove == second ? 0 : isCompound(above) || isCompound(left) ? 4 : 3;
  if (isCompound(above) && isCompound(left)) return 2;
  if (!isCompound(above) && !isCompound(left)) return ofAbove == second || ofLeft == second ? 1 : 4;
  if ((isCompound(above) ? ofAbove : ofLeft) == second) return 1;
  return ofAbove == second || ofLeft == second ? 2 : 4;
}

/** Of single_ref_p1. */
// @inline
function lastContext(above: Block, left: Block): i32 {
  const inAbove = uses(above, RefFrame.Last);
  const inLeft = uses(left, RefFrame.Last);
  if (!above.isInter || !left.isInter) {
    const edge = above.isInter ? above : left;
    if (!edge.isInter) return 2;
    return isCompound(edge) ? 1 + (inAbove | inLeft) : 4 * (inAbove | inLeft);
  }
  if (isCompound(above)) return isCompound(left) ? 1 + (inAbove | inLeft) : 3 * inLeft + inAbove;
  return isCompound(left) ? 3 * inAbove + inLeft : 2 * (inAbove + inLeft);
}

/** Of single_ref_p2. */
function goldenContext(above: Block, left: Block): i32 {
  const inAbove = uses(above, RefFrame.Golden);
  const inLeft = uses(left, RefFrame.Golden);
  const inEither = inAbove | inLeft;
  if (!above.isInter || !left.isInter) {
    const edge = above.isInter ? above : left;
    if (!edge.isInter) return 2;
    const hasBoth = isAvailable(above) && isAvailable(left);
    if (isCompound(edge)) return hasBoth ? 1 + 2 * inEither : 3 * inEither;
    return edge.ref0 == RefFrame.Last ? 2 + i32(hasBoth) : 4 * inEither;
  }
  if (isCompound(above) && isCompound(left))
    return above.ref0 == left.ref0 && above.ref1 == left.ref1 ? 3 * inEither : 2;
  if (isCompound(above) || isCompound(left)) {
    const single = isCompound(above) ? left.ref0 : above.ref0;
    const inCompound = isCompound(above) ? inAbove : inLeft;
    if (single == RefFrame.Last) return 1 + 2 * inCompound;
    return single == RefFrame.Golden ? 3 + inCompound : inCompound;
  }
  if (above.ref0 == RefFrame.Last && left.ref0 == RefFrame.Last) return 3;
  return above.ref0 == RefFrame.Last || left.ref0 == RefFrame.Last ? 4 * inEither : 2 * (inAbove + inLeft);
}

// @inline
export function readReferences(block: Block): void {
  const above = aboveBlock();
  const left = leftBlock();
  const mode = job().reference_mode;
  let ref0 = segmentOf(block.segmentId).refFrame;
  let ref1 = RefFrame.None;
  if (ref0 < 0) {
    if (mode == ReferenceMode.Select ? readNode(nodeAt(COMP_MODE_PROBS + compoundModeContext(above, left))) : mode) {
      const isSecond = readNode(nodeAt(COMP_REF_PROBS + compoundReferenceContext(above, left)));
      const variable = isSecond ? Compound.second : Compound.first;
      ref0 = Compound.isFixedLast ? variable : Compound.fixed;
      ref1 = Compound.isFixedLast ? Compound.fixed : variable;
    } else if (readNode(nodeAt(SINGLE_REF_PROBS + 2 * lastContext(above, left))))
      ref0 = RefFrame.Golden + readNode(nodeAt(SINGLE_REF_PROBS + 2 * goldenContext(above, left) + 1));
    else ref0 = RefFrame.Last;
  }
  block.ref0 = i8(ref0);
  block.ref1 = i8(ref1);
}
