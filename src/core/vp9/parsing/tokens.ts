// 6.4.21 to 6.4.26: the transforms of a block, and their levels.

import { COEF_PROBS, COEF_PROBS_PER_SIZE } from '../probability-layout';
import { Block, Transform, TRANSFORM_BYTES } from '../records';
import { job, Pic } from '../state';
import { NODE_BYTES } from '../structures';
import { TxSize, TxType } from '../symbols';
import { A_ONE, A_ZERO, count, refill, takeBool, takeNode, takeSign } from './bool-decoder';
import { extraBitProbabilities, paretoProbabilities } from './probability-tables';
import { scanOf, ScanStep, STEP_BYTES } from './scans';
import { nodeAt, Parser, TO_TOKEN_CACHE } from './state';

const CONTEXT_BYTES = 3 * NODE_BYTES;
/** mode2txfm_map, for the intra modes. */
const TYPE_BY_MODE = memory.data<u8>([0, 1, 2, 0, 3, 1, 2, 2, 1, 3]);
/** What a token adds to the contexts of later ones, up to the first magnitude of category 3. */
const ENERGY_BY_MAGNITUDE = memory.data<u8>([0, 1, 2, 3, 3, 4, 4, 4, 4, 4, 4, 5]);

/** The extra bits of a token of category 1 to 6, and so its magnitude. */
// @inline
function takeCategory(category: i32): i32 {
  let at = extraBitProbabilities() + ((category * (category - 1)) >> 1);
  let end = at + category;
  if (category == 6) {
    end = at + 18;
    at += 12 - job().BitDepth;
  }
  let extra = 0;
  do {
    refill();
    extra = 2 * extra + takeBool(load<u8>(at));
  } while (++at < end);
  return 3 + (1 << category) + extra;
}

/** A token above ONE_TOKEN. */
// @inline
function takeLargeToken(probability: u32): i32 {
  const pareto = paretoProbabilities() + 8 * (probability - 1);
  refill();
  if (!takeBool(load<u8>(pareto))) return takeBool(load<u8>(pareto, 1)) ? 3 + takeBool(load<u8>(pareto, 2)) : 2;
  let category: i32;
  if (takeBool(load<u8>(pareto, 3))) {
    const upper = takeBool(load<u8>(pareto, 5));
    category = 3 + 2 * upper + takeBool(load<u8>(pareto + upper, 6));
  } else category = 1 + takeBool(load<u8>(pareto, 4));
  return takeCategory(category);
}

/** Reads the tokens of a transform that has some, and writes its levels from `to` on. Returns where they end. */
// @registers
function readTokens(nodes: usize, context: usize, scan: usize, to: usize): usize {
  refill();
  for (; ; scan += STEP_BYTES) {
    const step = changetype<ScanStep>(scan);
    // As if the token were 0, so that little is left to do after a branch that was mispredicted.
    store<u8>(nodes + step.place, 0, TO_TOKEN_CACHE);
    let sum: u32 = 1 + u32(load<u8>(nodes + step.firstNeighbour, TO_TOKEN_CACHE));
    sum += load<u8>(nodes + step.secondNeighbour, TO_TOKEN_CACHE);
    if (!takeBool(load<u8>(context, NODE_BYTES))) {
      count(context + NODE_BYTES, A_ZERO);
      if (!step.band) break;
      context = contextOf(nodes, step, sum);
      refill();
      continue;
    }
    let magnitude = 1;
    const third = context + 2 * NODE_BYTES;
    if (takeBool(load<u8>(third))) {
      count(third, A_ONE);
      magnitude = takeLargeToken(load<u8>(third));
      const energy: u32 = load<u8>(ENERGY_BY_MAGNITUDE + min(magnitude, 11));
      store<u8>(nodes + step.place, energy, TO_TOKEN_CACHE);
      sum += energy * step.weight;
    } else {
      count(third, A_ZERO);
      store<u8>(nodes + step.place, 1, TO_TOKEN_CACHE);
      sum += step.weight;
    }
    const sign = takeSign();
    store<i32>(to, (((magnitude ^ sign) - sign) << 10) | step.place);
    to += 4;
    if (!step.band) break;
    context = contextOf(nodes, step, sum);
    refill();
    if (!takeBool(load<u8>(context))) {
      count(context, A_ZERO);
      break;
    }
    count(context, A_ONE);
  }
  return to;
}

// @inline
function contextOf(nodes: usize, step: ScanStep, sum: u32): usize {
  return nodes + (3 * (sum >> 1) + step.band) * NODE_BYTES;
}

// @inline
function ones(length: i32): i32 {
  return (1 << length) - 1;
}

/** Returns whether the plane has tokens. Places and sides count its 4x4 blocks, from the corner of the superblock. */
function readPlane(block: Block, plane: i32, size: TxSize, subX: i32, subY: i32): bool {
  const firstX = (2 * (i32(block.column) & 7)) >> subX;
  const firstY = (2 * (i32(block.row) & 7)) >> subY;
  const blockEndX = firstX + ((2 * i32(block.w8)) >> subX);
  const endX = min(blockEndX, firstX + ((2 * (Pic.columns - block.column)) >> subX));
  const endY = firstY + ((2 * min<i32>(block.h8, Pic.rows - block.row)) >> subY);
  const side = 1 << size;
  const kind = 2 * i32(plane > 0) + i32(block.isInter);
  const nodes = nodeAt(COEF_PROBS + size * COEF_PROBS_PER_SIZE + kind * (COEF_PROBS_PER_SIZE / 4));
  const hasTypes = kind == 0 && size < TxSize.T32x32 && !job().Lossless;
  const oldAbove = i32(u16(Parser.aboveFlags >> (16 * plane)));
  const oldLeft = i32(u16(Parser.leftFlags >> (16 * plane)));
  let above = oldAbove;
  let left = oldLeft;
  let hasTokens = false;

  for (let y = firstY; y < endY; y += side) {
    const rows = ones(side) << y;
    for (let x = firstX; x < endX; x += side) {
      const columns = ones(side) << x;
      const context = nodes + (i32((above & columns) != 0) + i32((left & rows) != 0)) * CONTEXT_BYTES;
      let isCoded = false;
      if (!block.skip) {
        refill();
        isCoded = takeNode(context) != 0;
      }
      above &= ~columns;
      left &= ~rows;
      if (!isCoded && block.isInter) continue;

      const mode = plane ? block.uvMode : u8(block.subModes >> (16 * (y & 1) + 8 * (x & 1)));
      const type: TxType = hasTypes ? load<u8>(TYPE_BY_MODE + mode) : TxType.DctDct;
      const transform = changetype<Transform>(Parser.nextDetail);
      transform.x = u16((((i32(block.column) & ~7) << 3) >> subX) + 4 * x);
      transform.y = u16((((i32(block.row) & ~7) << 3) >> subY) + 4 * y);
      transform.plane = u8(plane);
      transform.size = u8(size);
      transform.type = u8(type);
      transform.mode = mode;
      transform.hasRight = x + side < blockEndX;
      const levels = Parser.nextDetail + TRANSFORM_BYTES;
      let levelsEnd = levels;
      if (isCoded) {
        levelsEnd = readTokens(nodes, context, scanOf(size, type), levels);
        // Beyond the frame's edge the flags stay 0.
        above |= columns & ones(endX);
        left |= rows & ones(endY);
        hasTokens = true;
      }
      transform.count = u16((levelsEnd - levels) >> 2);
      Parser.nextDetail = levelsEnd;
    }
  }
  Parser.aboveFlags ^= u64(above ^ oldAbove) << (16 * plane);
  Parser.leftFlags ^= u64(left ^ oldLeft) << (16 * plane);
  return hasTokens;
}

/** The flags of all planes along one side of a block. */
// @inline
function flagsAlong(first: i32, length: i32, subsampling: i32): u64 {
  const chroma = u64(ones((2 * length) >> subsampling) << ((2 * (first & 7)) >> subsampling));
  return u64(ones(2 * length) << (2 * (first & 7))) | (chroma << 16) | (chroma << 32);
}

/** residual. Returns whether the block has tokens. */
// @inline
export function readResidual(block: Block): bool {
  if (block.skip && block.isInter) {
    Parser.aboveFlags &= ~flagsAlong(block.column, block.w8, Pic.subX);
    Parser.leftFlags &= ~flagsAlong(block.row, block.h8, Pic.subY);
    return false;
  }
  const luma = readPlane(block, 0, block.txSize, 0, 0);
  const cb = readPlane(block, 1, block.chromaTxSize, Pic.subX, Pic.subY);
  const cr = readPlane(block, 2, block.chromaTxSize, Pic.subX, Pic.subY);
  return luma || cb || cr;
}
