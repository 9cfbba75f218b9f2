// Turns a unit into samples, motion and edges with the decoder's own stages.

import { Edge, markAllEdges, markMotionEdges } from '../hevc/edges';
import { predictInter } from '../hevc/inter-prediction';
import { rememberMode } from '../hevc/intra-modes';
import { predictIntra } from '../hevc/intra-prediction';
import { LEVELS } from '../hevc/memory-map';
import { fillMotionMap, newRecord } from '../hevc/motion';
import { Qp } from '../hevc/qp-prediction';
import { addTransformedResidual } from '../hevc/residual';
import { LEVEL_BYTES, LEVEL_POSITION } from '../hevc/residual-coding';
import { coefficientScan, POSITION_SHIFT, scanOf } from '../hevc/scan-order';
import { Cu, job, sampleAddress, Thread } from '../hevc/state';
import { Merging } from '../extension/bandwidth';
import { markSkippedDirectEdges } from '../extension/direct-unit';
import { isDirect, predictDirectUnit } from '../extension/encoder/choice';
import { floorLog2 } from '../common/math';
import { countWork } from '../common/work';
import { Step } from '../common/work-steps';
import { significanceOf } from './syntax/residual-coding';
import {
  Block,
  blockAfter,
  chromaLog2Size,
  endOf,
  enterUnit,
  firstBlockOf,
  hasChroma,
  levelsOf,
  modeAt,
  Node,
  NOT_MERGED,
  Part,
  partCount,
  partOf,
  recordOf,
  sharesChroma,
  treeOf,
  Unit,
} from './units';

/** Leaves all that later units predict from. */
export function reconstructUnit(unit: Unit): void {
  const size = 1 << unit.log2Size;
  enterUnit(unit);
  Qp.luma = unit.qp;
  if (unit.isIntra) {
    fillMotionMap(unit.x, unit.y, size, size, 0);
    for (let quarter = 0; quarter < 4; quarter++) {
      const x = unit.x + (quarter & 1) * (size >> 1);
      const y = unit.y + (quarter >> 1) * (size >> 1);
      rememberMode(x, y, size >> 1, modeAt(unit.lumaModes, x, y));
    }
  } else if (EXTENSION && isDirect(unit)) predictDirectUnit(unit, true);
  else {
    for (let index = 0; index < partCount(unit); index++) keepPart(partOf(unit, index));
    predictParts(unit);
  }
  for (let at = treeOf(unit); at < endOf(unit); at += changetype<Node>(at).bytes) {
    if (!changetype<Node>(at).isSplit) reconstructLeaf(changetype<Node>(at));
  }
}

/** Gives the part's motion a record that outlasts the search. */
function keepPart(part: Part): void {
  fillMotionMap(part.x, part.y, part.width, part.height, newRecord(part.motion0, part.motion1));
}

export function predictParts(unit: Unit): void {
  if (EXTENSION && isDirect(unit)) return predictDirectUnit(unit, false);
  for (let index = 0; index < partCount(unit); index++) {
    const part = partOf(unit, index);
    if (EXTENSION) Merging.isMerged = part.mergeIdx != NOT_MERGED;
    predictInter(part.x, part.y, part.width, part.height, recordOf(part));
  }
}

export function reconstructLeaf(leaf: Node): void {
  let block = reconstructBlock(firstBlockOf(leaf), leaf.cbfLuma, leaf.x, leaf.y, leaf.log2Size, 0);
  if (!hasChroma(leaf)) return;
  const log2Size = chromaLog2Size(leaf.log2Size);
  const back = sharesChroma(leaf.log2Size) ? 4 : 0;
  for (let index = 0; index < 4; index += job().chromaFormat == 2 ? 1 : 2) {
    const isCoded = ((leaf.cbfChroma >> index) & 1) != 0;
    const top = leaf.y - back + ((index & 1) << log2Size);
    block = reconstructBlock(block, isCoded, leaf.x - back, top, log2Size, 1 + (index >> 1));
  }
}

/** Returns the next block. */
function reconstructBlock(block: Block, isCoded: bool, x: i32, y: i32, log2Size: i32, cIdx: i32): Block {
  const at = sampleAddress(job(), cIdx, x, y);
  if (Cu.isIntra) predictIntra(at, x, y, log2Size, cIdx, modeAt(cIdx ? Cu.chromaModes : Cu.lumaModes, x, y));
  if (!isCoded) return block;
  addLevels(at, block, cIdx);
  return blockAfter(block);
}

/** Lists the levels as the decoder's parser does, and adds their residual to the samples at `at`. */
export function addLevels(at: usize, block: Block, cIdx: i32): void {
  let entry = Thread.scratch + LEVELS;
  for (let subBlock = block.last >> 4; subBlock >= 0; subBlock--) {
    const levels = levelsOf(block) + (subBlock << 5);
    const place = i32(load<u8>(scanOf(block.scan, block.log2Size - 2) + subBlock));
    const origin = ((place & 7) << (POSITION_SHIFT + 2)) | ((place >> 3) << 2);
    for (let rest = significanceOf(levels); rest; entry += LEVEL_BYTES) {
      const step = floorLog2(rest);
      rest ^= 1 << step;
      store<i32>(entry, load<i16>(levels + 2 * step));
      store<i32>(entry, origin + load<u8>(coefficientScan(block.scan) + step), LEVEL_POSITION);
    }
  }
  countWork(Step.InverseTransform, 1 << (2 * block.log2Size));
  if (job().sampleShift) addTransformedResidual<u16>(at, block.log2Size, cIdx, entry);
  else addTransformedResidual<u8>(at, block.log2Size, cIdx, entry);
}

/** Edges cannot be taken back, so they are marked only once the whole CTU is chosen. */
export function markEdges(unit: Unit): void {
  if (EXTENSION && unit.isSkipped && isDirect(unit)) markSkippedDirectEdges(unit.x, unit.y, 1 << unit.log2Size);
  for (let index = 0; !unit.isIntra && index < partCount(unit); index++) {
    const part = partOf(unit, index);
    markMotionEdges(part.x, part.y, part.width, part.height);
  }
  for (let at = treeOf(unit); at < endOf(unit); at += changetype<Node>(at).bytes) {
    const node = changetype<Node>(at);
    if (node.isSplit || !(unit.isIntra || node.cbfLuma)) continue;
    markAllEdges(node.x, node.y, 1 << node.log2Size, unit.isIntra ? Edge.Intra : Edge.Coded);
  }
}
