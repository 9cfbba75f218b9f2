// 6.4.16, 6.4.18 and 6.4.19: the modes, the filter and the vectors of an inter block.

import { addVectors, mvX, mvY, vectorOf } from '../../common/vectors';
import { isTracing, traceCandidate, traceOwner, traceVector } from '../../superblock/trace';
import { Origin } from '../../superblock/trace-layout';
import {
  INTER_MODE_PROBS,
  INTERP_FILTER_PROBS,
  MV_BITS,
  MV_CLASS,
  MV_CLASS0_BIT,
  MV_CLASS0_FR,
  MV_CLASS0_HP,
  MV_COMPONENT_PROBS,
  MV_COMPONENT_SIZE,
  MV_FR,
  MV_HP,
  MV_JOINT_PROBS,
  MV_SIGN,
} from '../probability-layout';
import { Block, vectorsOf } from '../records';
import { job, segmentOf, tile } from '../state';
import { BlockSize, InterpolationFilter, Mode, RefFrame } from '../symbols';
import { A_ONE, count, readNode, readTree, readUnary } from './bool-decoder';
import { candidateOf, interModeContext, quarterCandidateOf, traceFound, WHOLE_BLOCK } from './candidates';
import { readReferences } from './references';
import { aboveBlock, leftBlock, nodeAt, Parser } from './state';

const MODES_AS_CODED = memory.data<u8>([u8(Mode.Zero), u8(Mode.Nearest), u8(Mode.Near), u8(Mode.New)]);
const CLASS_TREE = memory.data<i8>([0, 1, -1, 2, 3, 4, -2, -3, 5, 6, -4, -5, -6, 7, 8, 9, -7, -8, -9, -10]);

/** read_mv_component. `first` is the place of the component's probabilities. */
function readComponent(first: i32, usesHp: bool): i32 {
  const isNegative = readNode(nodeAt(first + MV_SIGN));
  const mvClass = readTree(CLASS_TREE, nodeAt(first + MV_CLASS));
  let whole: i32;
  if (mvClass) {
    whole = 1 << mvClass;
    for (let bit = 0; bit < mvClass; bit++) whole |= readNode(nodeAt(first + MV_BITS + bit)) << bit;
  } else whole = readNode(nodeAt(first + MV_CLASS0_BIT));
  const fraction = readUnary(nodeAt(first + (mvClass ? MV_FR : MV_CLASS0_FR + 3 * whole)), 3);
  const hpNode = nodeAt(first + (mvClass ? MV_HP : MV_CLASS0_HP));
  let hp = 1;
  if (usesHp) hp = readNode(hpNode);
  else if (job().allow_high_precision_mv) count(hpNode, A_ONE);
  const magnitude = 8 * whole + 2 * fraction + hp + 1;
  return isNegative ? -magnitude : magnitude;
}

/** Eighth samples are only for short vectors. */
// @inline
function allowsHp(vector: u32): bool {
  return job().allow_high_precision_mv != 0 && max(abs(mvX(vector)), abs(mvY(vector))) < 64;
}

/** read_mv */
function readDifference(usesHp: bool): u32 {
  const joint = readUnary(nodeAt(MV_JOINT_PROBS), 3);
  const y = joint & 2 ? readComponent(MV_COMPONENT_PROBS, usesHp) : 0;
  const x = joint & 1 ? readComponent(MV_COMPONENT_PROBS + MV_COMPONENT_SIZE, usesHp) : 0;
  return vectorOf(x, y);
}

// @inline
function evenTowardZero(component: i32): i32 {
  return (component - (component >> 31)) & ~1;
}

/** NearestMv or NearMv. A new vector of a quarter starts from those of the whole block. */
// @inline
function predictorOf(block: Block, list: i32, quarter: i32, mode: Mode, isNear: bool): u32 {
  if (quarter != WHOLE_BLOCK && mode != Mode.New) return quarterCandidateOf(block, list, quarter, isNear);
  const best = candidateOf(block, list ? block.ref1 : block.ref0, WHOLE_BLOCK, isNear);
  return allowsHp(best) ? best : vectorOf(evenTowardZero(mvX(best)), evenTowardZero(mvY(best)));
}

/** assign_mv, for one of the two predictions. */
function readVector(block: Block, list: i32, quarter: i32, mode: Mode): u32 {
  const best = predictorOf(block, list, quarter, mode, mode == Mode.Near);
  const difference = mode == Mode.New ? readDifference(allowsHp(best)) : 0;
  if (isTracing()) traceChoice(block, list, quarter, mode, difference);
  return addVectors(best, difference);
}

/** Decoding looks only for the candidate that it takes, so this searches again. */
function traceChoice(block: Block, list: i32, quarter: i32, mode: Mode, difference: u32): void {
  const place = max(quarter, 0);
  traceOwner(8 * i32(block.column) + 4 * (place & 1), 8 * i32(block.row) + 2 * (place & 2));
  for (let index = 0; index < 2; index++) traceFound(block, predictorOf(block, list, quarter, mode, index == 1));
  if (mode == Mode.Zero) traceCandidate(Origin.Zero, 0, 0, 0, 0, 0);
  traceVector(list, mode == Mode.New ? 0 : mode - Mode.Nearest, difference);
}

/** `mv0` and `mv1`, as they lie in memory. */
// @inline
function readVectors(block: Block, quarter: i32, mode: Mode): u64 {
  const isCompound = block.ref1 > RefFrame.Intra;
  if (mode == Mode.Zero) {
    for (let list = 0; isTracing() && list <= i32(isCompound); list++) traceChoice(block, list, quarter, mode, 0);
    return 0;
  }
  const first = u64(readVector(block, 0, quarter, mode));
  return isCompound ? first | (u64(readVector(block, 1, quarter, mode)) << 32) : first;
}

// @inline
function readMode(context: i32): Mode {
  return load<u8>(MODES_AS_CODED + readUnary(nodeAt(INTER_MODE_PROBS + 3 * context), 3));
}

// @inline
function readFilter(): InterpolationFilter {
  if (job().interpolation_filter != InterpolationFilter.Switchable) return job().interpolation_filter;
  const none = InterpolationFilter.Bilinear;
  const above: i32 = aboveBlock().filter;
  const left: i32 = leftBlock().filter;
  const context = above == left || max(above, left) == none ? min(above, left) : none;
  return readUnary(nodeAt(INTERP_FILTER_PROBS + 2 * context), 2);
}

function readQuarters(block: Block, context: i32): void {
  // The bit of a quarter's index in which it repeats another.
  const repeated = block.size == BlockSize.B4x8 ? 2 : block.size == BlockSize.B8x4 ? 1 : 0;
  const isSkipped = segmentOf(block.segmentId).isSkipped;
  // A segment may skip only whole blocks.
  if (isSkipped) tile().damaged = 1;
  let subModes: u32 = 0;
  for (let quarter = 0; quarter < 4; quarter++) {
    if (quarter & repeated) {
      subModes |= ((subModes >> (8 * (quarter - repeated))) & 255) << (8 * quarter);
      store<u64>(vectorsOf(block, quarter), load<u64>(vectorsOf(block, quarter - repeated)));
    } else {
      const mode = isSkipped ? Mode.Zero : readMode(context);
      subModes |= mode << (8 * quarter);
      store<u64>(vectorsOf(block, quarter), readVectors(block, quarter, mode));
    }
  }
  block.subModes = subModes;
  block.yMode = u8(subModes >> 24);
}

export function readInterModes(block: Block): void {
  readReferences(block);
  Parser.usedReferences |= (1 << block.ref0) | (1 << max<i32>(block.ref1, 0));
  block.uvMode = u8(Mode.Dc);
  const context = interModeContext(block);
  if (i32(block.size) < BlockSize.B8x8) {
    block.filter = u8(readFilter());
    readQuarters(block, context);
    return;
  }
  const mode = segmentOf(block.segmentId).isSkipped ? Mode.Zero : readMode(context);
  block.yMode = u8(mode);
  block.subModes = mode * 0x01010101;
  block.filter = u8(readFilter());
  store<u64>(changetype<usize>(block), readVectors(block, WHOLE_BLOCK, mode));
}
