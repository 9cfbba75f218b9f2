// Chooses the transform tree of the current unit. Distortion is found from the coefficients, so that only intra
// blocks, whose neighbours need them, are reconstructed on the way.

import { Context } from '../../hevc/contexts';
import { predictIntra } from '../../hevc/intra-prediction';
import { levelScale, scanFor, usesDst } from '../../hevc/residual';
import { Cu, job, sampleAddress, strideOf } from '../../hevc/state';
import { CBF_CB, CBF_CR, SplitRule, splitRule } from '../../hevc/transform-tree';
import { countWork } from '../../common/work';
import { Step } from '../../common/work-steps';
import { subtract, transformResidual } from '../kernels/forward-transform';
import { addLevels, reconstructLeaf } from '../reconstruction';
import { Current } from '../state';
import { binBits, Counted, Counting } from '../syntax/bins';
import { putLevels } from '../syntax/residual-coding';
import {
  Block,
  blockAfter,
  chromaLog2Size,
  hasChroma,
  modeAt,
  Node,
  sharesChroma,
  treeOf,
  Unit,
  UNIT_BYTES,
} from '../units';
import { IMPOSSIBLE, Lambda, powerOfTwo, weightOf } from './cost';
import { chooseLevels, Quantizer } from './quantizer';

export class Tree {
  /** Where the next node or block goes. */
  static end: usize = 0;
  /** Of the block that was coded last. */
  static distortion: f32 = 0;
  static isCoded: bool = false;
}

/** The squared error that rounding a residual to whole numbers adds to a sample. */
const ROUNDING_ERROR: f32 = 1.0 / 12;
/** In squared levels: a residual with less has no coefficient worth coding. */
const LEAST_ENERGY: f32 = 0.6;
/** Contexts adapt to the levels that are sent, so each costs somewhat fewer bits than are counted. */
const ERROR_BIAS: f32 = 1.15;

/** Gives the unit a tree and sets its distortion. An inter unit must be predicted, and gets no tree without levels. */
export function searchTransformTree(unit: Unit): void {
  const root = changetype<Node>((Tree.end = treeOf(unit)));
  searchNode(unit.x, unit.y, unit.log2Size, 0);
  unit.distortion = root.distortion;
  unit.hasTree = unit.isIntra || hasLevels(root);
  unit.bytes = i32(unit.hasTree ? Tree.end - changetype<usize>(unit) : UNIT_BYTES);
}

// @inline
function hasLevels(node: Node): bool {
  return node.cbfLuma || node.cbfChroma != 0;
}

/** Appends the node and its children, and returns their cost. */
function searchNode(x: i32, y: i32, log2Size: i32, depth: i32): f32 {
  const rule = splitRule(log2Size, depth);
  const splitContext = Context.SplitTransformFlag + 5 - log2Size;
  const start = Tree.end;
  const leaf = changetype<Node>(start);
  let leafCost = IMPOSSIBLE;
  if (rule != SplitRule.Always) {
    leafCost = codeLeaf(appendNode(x, y, log2Size, false), depth);
    if (rule == SplitRule.Never) return leafCost;
    leafCost += Lambda.full * binBits(splitContext, false);
    if (!leaf.cbfLuma) return leafCost;
  }

  const splitStart = Tree.end;
  const split = appendNode(x, y, log2Size, true);
  const half = 1 << (log2Size - 1);
  let cost = rule == SplitRule.Signalled ? Lambda.full * binBits(splitContext, true) : 0;
  let index = 0;
  for (; index < 4 && cost < leafCost; index++) {
    const child = changetype<Node>(Tree.end);
    cost += searchNode(x + (index & 1) * half, y + (index >> 1) * half, log2Size - 1, depth + 1);
    split.distortion += child.distortion;
    split.cbfLuma = split.cbfLuma || child.cbfLuma;
    split.cbfChroma |= child.cbfChroma;
  }
  if (!sharesChroma(log2Size - 1)) {
    split.cbfChroma = (split.cbfChroma | (split.cbfChroma >> 1)) & (CBF_CB | CBF_CR);
    cost += Lambda.full * (parentFlagBits(split, CBF_CB, depth) + parentFlagBits(split, CBF_CR, depth));
  }

  if (index == 4 && cost < leafCost) {
    if (splitStart != start) memory.copy(start, splitStart, Tree.end - splitStart);
    Tree.end -= splitStart - start;
    return cost;
  }
  Tree.end = splitStart;
  if (Cu.isIntra) reconstructLeaf(leaf);
  return leafCost;
}

/** A chroma flag that is 0 spares those of the children, which have been counted. */
// @inline
function parentFlagBits(split: Node, flag: i32, depth: i32): f32 {
  if (split.cbfChroma & flag) return binBits(Context.CbfChroma + depth, true);
  return binBits(Context.CbfChroma + depth, false) - 4 * binBits(Context.CbfChroma + depth + 1, false);
}

function appendNode(x: i32, y: i32, log2Size: i32, isSplit: bool): Node {
  const node = changetype<Node>(Tree.end);
  Tree.end += offsetof<Node>();
  node.bytes = offsetof<Node>();
  node.x = x;
  node.y = y;
  node.log2Size = log2Size;
  node.isSplit = isSplit;
  node.cbfLuma = false;
  node.cbfChroma = 0;
  node.distortion = 0;
  return node;
}

function codeLeaf(leaf: Node, depth: i32): f32 {
  let cost = codeBlock(leaf.x, leaf.y, leaf.log2Size, 0, Context.CbfLuma + i32(depth == 0));
  leaf.cbfLuma = Tree.isCoded;
  leaf.distortion = Tree.distortion;
  if (hasChroma(leaf)) {
    const log2Size = chromaLog2Size(leaf.log2Size);
    const isShared = i32(sharesChroma(leaf.log2Size));
    for (let index = 0; index < 4; index += job().chromaFormat == 2 ? 1 : 2) {
      const top = leaf.y - 4 * isShared + ((index & 1) << log2Size);
      cost += codeBlock(leaf.x - 4 * isShared, top, log2Size, 1 + (index >> 1), Context.CbfChroma + depth - isShared);
      leaf.cbfChroma |= i32(Tree.isCoded) << index;
      leaf.distortion += Tree.distortion;
    }
  }
  leaf.bytes = i32(Tree.end - changetype<usize>(leaf));
  return cost;
}

/** Appends the block if levels are worth their bits. Returns its cost, with that of its flag. */
export function codeBlock(x: i32, y: i32, log2Size: i32, cIdx: i32, cbfContext: i32): f32 {
  const picture = job();
  const at = sampleAddress(picture, cIdx, x, y);
  const mode = modeAt(cIdx ? Cu.chromaModes : Cu.lumaModes, x, y);
  if (Cu.isIntra) predictIntra(at, x, y, log2Size, cIdx, mode);
  const stride = strideOf(picture, cIdx);
  const source = at + Current.toSource;
  const error = f32(
    picture.sampleShift ? subtract<u16>(source, at, stride, log2Size) : subtract<u8>(source, at, stride, log2Size),
  );
  countWork(Step.SquaredError, 1 << (2 * log2Size));
  if (Cu.isIntra) countWork(Step.IntraPrediction, 1 << (2 * log2Size));
  const weight = weightOf(cIdx);
  Tree.isCoded = false;
  Tree.distortion = weight * error;
  const zeroCost = Tree.distortion + Lambda.full * binBits(cbfContext, false);

  // What one level is in samples.
  const step = f32(levelScale(cIdx)) / 64;
  if (error < LEAST_ENERGY * step * step) return zeroCost;
  countWork(Step.ForwardTransform, 1 << (2 * log2Size));
  if (picture.sampleShift) transformResidual<u16>(log2Size, usesDst(log2Size, cIdx));
  else transformResidual<u8>(log2Size, usesDst(log2Size, cIdx));
  Quantizer.scale = 1 / (step * powerOfTwo(15 - picture.lumaDepth - log2Size));
  Quantizer.errorWeight = (ERROR_BIAS * weight * step * step) / Lambda.full;
  const block = changetype<Block>(Tree.end);
  block.log2Size = log2Size;
  block.scan = scanFor(log2Size, cIdx, mode);
  if (!chooseLevels(block, i32(cIdx != 0))) return zeroCost;

  Counted.bits = 0;
  putLevels<Counting>(block, i32(cIdx != 0));
  block.bits = Counted.bits;
  const left = max<f32>(error + Quantizer.errorChange * step * step, 0);
  const distortion = weight * (left + min(left, ROUNDING_ERROR * powerOfTwo(2 * log2Size)));
  const cost = distortion + Lambda.full * (block.bits + binBits(cbfContext, true));
  if (cost >= zeroCost) return zeroCost;
  Tree.isCoded = true;
  Tree.distortion = distortion;
  Tree.end = changetype<usize>(blockAfter(block));
  if (Cu.isIntra) addLevels(at, block, cIdx);
  return cost;
}
