// 7.3.5.3 and 8.5: parses the residual of a macroblock and adds it to the prediction, a few blocks at a time.

import { levelsHead } from '../common/trace-residual';
import { decodeFlag } from './cabac-elements';
import { codedBlockContext, decodeLevels } from './cabac-levels';
import { readLevels } from './cavlc-levels';
import { isSet } from './contexts';
import { transformChromaDc, transformLumaDc } from './dc-transforms';
import { add4x4, add4x4Pair, add8x8, addDcPair, BLOCK_BYTES } from './kernels/transform';
import { Category, lengthOf, placeLevel, Scaling } from './levels';
import { addLossless, Direction } from './lossless';
import { COEFFICIENTS, DC_LEVELS } from './memory-map';
import { lineInPair, recordCovering } from './neighbours';
import { Qp, scalingQp } from './qp';
import { aboveOf, absent, ALL_CODED, blockOfQuarter, codedOf, Flag, has, leftOf, NO_TOTAL } from './record';
import { Record, zigzagBlock } from './record';
import { job, Mb, Pic, Plane, slice, Thread } from './state';
import { LevelTable } from './structures';
import { traceLevel } from './trace';

class Residual {
  /** The macroblock's record, plus `Plane.toLevels`. */
  static record: usize = 0;
  /** The `LevelTable` for this kind of macroblock. */
  static table: usize = 0;
  /** The scaling list of luma; those of chroma follow it. */
  static firstList: i32 = 0;
  /** As in `Record.Coded`: whether the block to the left, or above, has levels. Bits are added as blocks are parsed. */
  static leftCoded: u32 = 0;
  static aboveCoded: u32 = 0;
}

/** For each plane that is coded like luma. */
export function startResidual(isIntra: bool): void {
  const toLevels = Plane.toLevels;
  Residual.record = Mb.record + toLevels;
  Residual.table = slice().levelScales + Mb.isField * LevelTable.Count * 4;
  Residual.firstList = isIntra ? 0 : 3;
  if (!Pic.isCabac) return;
  // 9.3.3.1.1.9
  store<i32>(absent() + toLevels, -i32(isIntra), Record.Coded);
  store<i8>(absent() + toLevels, -i32(isIntra), Record.CodedDc);
  const left = codedOf(Mb.left + toLevels);
  const above = codedOf(Mb.above + toLevels);
  Residual.leftCoded = ((left >> 3) & 0x1111) | ((left >> 1) & 0x55550000);
  Residual.aboveCoded = ((above >> 12) & 0xf) | ((above >> (Pic.chromaHeight - 4)) & 0xf0000);
  if (Pic.hasFullChroma && has(Mb.record, Flag.Transform8x8)) seeNeighboursAs8x8();
}

/** Only 4:4:4 sends coded_block_flag for 8x8 blocks, and its context asks for 8x8 blocks next door. */
function seeNeighboursAs8x8(): void {
  const isPaired = job().MbaffFrameFlag && Mb.left != absent();
  const lowerLeft = isPaired ? recordCovering(Mb.column - 1, lineInPair(8)) : Mb.left;
  const upperLeft = isPaired ? recordCovering(Mb.column - 1, lineInPair(0)) : Mb.left;
  Residual.leftCoded =
    (codedAs8x8(upperLeft, Residual.leftCoded) & 1) | (codedAs8x8(lowerLeft, Residual.leftCoded) & 0x100);
  Residual.aboveCoded = codedAs8x8(Mb.above, Residual.aboveCoded) & 5;
}

/** A neighbour with 4x4 transforms counts as empty. Old x264 took it for one that is not available. */
function codedAs8x8(neighbour: usize, coded: u32): u32 {
  if (has(neighbour, Flag.Transform8x8)) return coded;
  if (job().isFromOldX264) return codedOf(absent() + Plane.toLevels);
  return codedOf(neighbour + Plane.toLevels) == ALL_CODED ? ALL_CODED : 0;
}

// @inline
function markCoded(blocks: u32): void {
  store<u32>(Residual.record, codedOf(Residual.record) | blocks, Record.Coded);
}

/** For the CABAC contexts of the blocks that follow. */
// @inline
function tellNeighbours(blocks: u32): void {
  Residual.leftCoded |= (blocks << 1) & 0xaaaaeeee;
  Residual.aboveCoded |= (blocks << 4) & 0xfff0fff0;
}

// @inline
function coefficients(): usize {
  return Thread.scratch + COEFFICIENTS;
}

// @inline
function usePlainLevels(entry: i32): void {
  if (PARSE_ONLY) return;
  Scaling.entries = Residual.table + entry * 4;
  Scaling.shift = 0;
}

// @inline
function useScales(first: i32, length: i32, list: i32, qp: u32): void {
  if (PARSE_ONLY) return;
  Scaling.entries = Residual.table + (first + (list * 6 + (qp % 6)) * length) * 4;
  Scaling.shift = qp / 6;
}

/** With a trace, scaling waits for `traceAndScale`. */
// @inline
export function scaleFor4x4(cIdx: i32, mayWait: bool = true): void {
  if (Qp.isLossless || (mayWait && Pic.isTraced)) usePlainLevels(LevelTable.Plain4x4);
  else useScales(LevelTable.Blocks4x4, 16, Residual.firstList + cIdx, scalingQp(cIdx));
}

// @inline
export function scaleFor8x8(mayWait: bool = true): void {
  if (Qp.isLossless || (mayWait && Pic.isTraced)) usePlainLevels(LevelTable.Plain8x8);
  else useScales(LevelTable.Blocks8x8, 64, (Residual.firstList & 1) + 2 * Plane.index, scalingQp(Plane.index));
}

/** Scaling loses the levels, so a trace has them parsed plain. This records those of a block, and then scales them. */
function traceAndScale(levels: usize, category: Category, block: i32): void {
  const isChroma = category == Category.ChromaAc;
  const cIdx = isChroma ? 1 + ((block >> 1) & 1) : Plane.index;
  const size = category == Category.Luma8x8 ? 8 : 4;
  const head = levelsHead(cIdx, (block & (isChroma ? 1 : 3)) << 2, block & 12, size);
  const plain = Scaling.entries;
  if (size == 8) scaleFor8x8(false);
  else scaleFor4x4(cIdx, false);
  for (let step = size * size - lengthOf(category); step < size * size; step++) {
    const entry = load<u32>(Scaling.entries + step * 4);
    const level = load<i32>(levels + (entry & 0xffff));
    if (level) traceLevel(head, (entry & 0xffff) >> 2, size, level);
    placeLevel(levels, entry, level, Scaling.shift);
  }
  Scaling.entries = plain;
  Scaling.shift = 0;
}

function traceDcLevels(levels: usize, count: i32, cIdx: i32): void {
  for (let index = 0; index < count; index++) {
    const level = load<i32>(levels + index * 4);
    if (level) traceLevel(levelsHead(cIdx, 0, 0, 0), index, 4, level);
  }
}

/** LevelScale4x4 of the first coefficient, shifted by qP / 6. */
// @inline
function dcScale(cIdx: i32, qp: i32): i32 {
  useScales(LevelTable.Blocks4x4, 16, Residual.firstList + cIdx, qp);
  return i32(load<u32>(Scaling.entries) >> 18) << Scaling.shift;
}

/** 9.2.1: nC */
// @inline
function predictTotal(block: i32): i32 {
  let left = leftOf(block, 1);
  let above = aboveOf(block, 1);
  if (block >= 16) {
    left = (block & 1 ? Mb.record - 1 : Mb.left + 1) + block;
    if (block < 20) above += Pic.chromaHeight - 16;
  }
  const toLevels = Plane.toLevels;
  const sum = i32(load<u8>(left + toLevels, Record.TotalCoeffs)) + i32(load<u8>(above + toLevels, Record.TotalCoeffs));
  return select<i32>((sum + 1) >> 1, sum & 31, sum < NO_TOTAL);
}

function readBlock(to: usize, length: i32, block: i32, pitch: i32): i32 {
  const total = readLevels(to, length, predictTotal(block), pitch);
  store<u8>(Residual.record + block, total, Record.TotalCoeffs);
  return total;
}

// @inline
function decodeBlock(to: usize, category: Category, increment: i32): bool {
  if (!isSet(codedBlockContext(category, increment))) return false;
  decodeLevels(to, category);
  return true;
}

/** ctxIdxInc of coded_block_flag */
// @inline
function codedAround(block: i32): i32 {
  return ((Residual.leftCoded >> block) & 1) + 2 * ((Residual.aboveCoded >> block) & 1);
}

/** Returns whether the block has levels. */
function parseBlock(to: usize, category: Category, block: i32): bool {
  if (Pic.isCabac) {
    if (!decodeBlock(to, category, codedAround(block))) return false;
    tellNeighbours(1 << block);
  } else if (!readBlock(to, lengthOf(category), block, 4)) return false;
  markCoded(1 << block);
  if (!PARSE_ONLY && Pic.isTraced) traceAndScale(to, category, block);
  return true;
}

/** Into `DC_LEVELS`, unscaled. */
function parseDcBlock(to: usize, category: Category, cIdx: i32): bool {
  usePlainLevels(cIdx ? LevelTable.ChromaDc : LevelTable.Plain4x4);
  if (!Pic.isCabac) return readLevels(to, lengthOf(category), predictTotal(0), 4) != 0;
  const left = (i32(load<u8>(Mb.left + Plane.toLevels, Record.CodedDc)) >> cIdx) & 1;
  const above = (i32(load<u8>(Mb.above + Plane.toLevels, Record.CodedDc)) >> cIdx) & 1;
  if (!decodeBlock(to, category, left + 2 * above)) return false;
  store<u8>(Residual.record, i32(load<u8>(Residual.record, Record.CodedDc)) | (1 << cIdx), Record.CodedDc);
  return true;
}

// @inline
export function lumaAt(block: i32): usize {
  return Mb.luma + (block & 12) * Mb.lumaStride + (((block & 3) << 2) << i32(Pic.isWide));
}

/** Two blocks side by side. */
// @inline
function addPair(at: usize, stride: usize, from: usize, largest: i32): void {
  if (Pic.isWide) add4x4Pair<u16>(at, stride, from, largest);
  else add4x4Pair<u8>(at, stride, from, largest);
}

/** After `scaleFor4x4`. */
// @inline
export function decodeLuma4x4(block: i32, at: usize, direction: Direction): void {
  if (!parseBlock(coefficients(), Category.Luma4x4, block) || PARSE_ONLY) return;
  if (Qp.isLossless) addLossless(at, Mb.lumaStride, 4, 4, 4, direction, Plane.largest);
  else if (Pic.isWide) add4x4<u16>(at, Mb.lumaStride, coefficients(), Plane.largest);
  else add4x4<u8>(at, Mb.lumaStride, coefficients(), 0);
}

/** After `scaleFor8x8`. */
export function decodeLuma8x8(block: i32, direction: Direction): void {
  if (Pic.isCabac) {
    if (Pic.hasFullChroma && !decodeFlag(codedBlockContext(Category.Luma8x8, codedAround(block)))) return;
    decodeLevels(coefficients(), Category.Luma8x8);
    tellNeighbours(0x33 << block);
  } else if (!readInterleaved(block)) return;
  markCoded(0x33 << block);
  if (PARSE_ONLY) return;
  if (Pic.isTraced) traceAndScale(coefficients(), Category.Luma8x8, block);
  if (Qp.isLossless) addLossless(lumaAt(block), Mb.lumaStride, 8, 8, 8, direction, Plane.largest);
  else if (Pic.isWide) add8x8<u16>(lumaAt(block), Mb.lumaStride, coefficients(), Plane.largest);
  else add8x8<u8>(lumaAt(block), Mb.lumaStride, coefficients(), 0);
}

/** CAVLC deals the levels of an 8x8 block out to four 4x4 blocks. */
function readInterleaved(block: i32): i32 {
  let total = 0;
  for (let index = 0; index < 4; index++, Scaling.entries += 4) {
    total += readBlock(coefficients(), 16, block + zigzagBlock(index), 16);
  }
  Scaling.entries -= 16;
  return total;
}

export function decodeInterLuma(pattern: i32, has8x8: bool): void {
  if (has8x8) scaleFor8x8();
  else scaleFor4x4(Plane.index);
  for (let quarters = pattern & 15; quarters; quarters &= quarters - 1) {
    const first = blockOfQuarter(ctz(quarters));
    if (has8x8) decodeLuma8x8(first, Direction.None);
    else {
      decodeLumaPair(first);
      decodeLumaPair(first + 4);
    }
  }
}

function decodeLumaPair(block: i32): void {
  const hasFirst = i32(parseBlock(coefficients(), Category.Luma4x4, block));
  if (!(hasFirst | i32(parseBlock(coefficients() + BLOCK_BYTES, Category.Luma4x4, block + 1))) || PARSE_ONLY) return;
  if (Qp.isLossless) addLossless(lumaAt(block), Mb.lumaStride, 8, 4, 4, Direction.None, Plane.largest);
  else addPair(lumaAt(block), Mb.lumaStride, coefficients(), Plane.largest);
}

export function decodeLuma16x16(hasAc: bool, direction: Direction): void {
  const dc = Thread.scratch + DC_LEVELS;
  if (parseDcBlock(dc, Category.LumaDc, 0) && !PARSE_ONLY) {
    if (Pic.isTraced) traceDcLevels(dc, 16, Plane.index);
    transformLumaDc(coefficients(), dc, dcScale(Plane.index, scalingQp(Plane.index)));
  } else if (!hasAc) return;
  if (hasAc) {
    scaleFor4x4(Plane.index);
    Scaling.entries += 4;
    for (let index = 0; index < 16; index++) {
      parseBlock(coefficients() + zigzagBlock(index) * BLOCK_BYTES, Category.LumaAc, zigzagBlock(index));
    }
  }
  if (PARSE_ONLY) return;
  if (Qp.isLossless) addLossless(Mb.luma, Mb.lumaStride, 16, 16, 4, direction, Plane.largest);
  else {
    for (let block = 0; block < 16; block += 2) {
      addBlocks(lumaAt(block), Mb.lumaStride, coefficients() + block * BLOCK_BYTES, hasAc, Plane.largest);
    }
  }
}

// @inline
function addBlocks(at: usize, stride: usize, from: usize, hasAc: bool, largest: i32): void {
  if (hasAc) addPair(at, stride, from, largest);
  else if (Pic.isWide) addDcPair<u16>(at, stride, from, largest);
  else addDcPair<u8>(at, stride, from, largest);
}

/** Where coded_block_pattern says that chroma has levels. */
export function decodeChroma(hasAc: bool, direction: Direction): void {
  const height = Pic.chromaHeight;
  const dc = Thread.scratch + DC_LEVELS;
  const category = height == 8 ? Category.ChromaDc : Category.ChromaDc422;
  let hasDc = i32(parseDcBlock(dc, category, 1));
  hasDc |= i32(parseDcBlock(dc + 32, category, 2)) << 1;
  for (let plane = 0; plane < 2; plane++) {
    if (!PARSE_ONLY && hasDc & (1 << plane)) {
      if (Pic.isTraced) traceDcLevels(dc + plane * 32, 8, plane + 1);
      const scale = dcScale(plane + 1, scalingQp(plane + 1) + (height == 8 ? 0 : 3));
      transformChromaDc(coefficients(), dc + plane * 32, scale);
    } else if (!hasAc) continue;
    if (hasAc) parseChromaAc(plane);
    if (PARSE_ONLY) continue;

    const at = Mb.cb + plane * Pic.cbToCr;
    if (Qp.isLossless) addLossless(at, Mb.chromaStride, 8, height, 4, direction, Pic.largestChroma);
    else {
      for (let y = 0; y < height; y += 4) {
        const from = coefficients() + (y >> 1) * BLOCK_BYTES;
        addBlocks(at + y * Mb.chromaStride, Mb.chromaStride, from, hasAc, Pic.largestChroma);
      }
    }
  }
}

function parseChromaAc(plane: i32): void {
  scaleFor4x4(plane + 1);
  Scaling.entries += 4;
  for (let index = 0; index < Pic.chromaHeight >> 1; index++) {
    const block = 16 + 2 * plane + (index & 1) + ((index >> 1) << 2);
    parseBlock(coefficients() + index * BLOCK_BYTES, Category.ChromaAc, block);
  }
}
