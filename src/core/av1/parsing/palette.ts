// 5.11.46, 5.11.49 and 5.11.50: the colours of a palette, and which of them each sample has.

import { Block, Palette, paletteColors } from '../records';
import { job, Pic } from '../state';
import { Mode } from '../symbols';
import { Cdf } from './cdf-layout';
import { readFlag, readLiteral, readOfMany, readSymbol, readUniform } from './coder';
import { above, Here, left, Parser, shownH4, shownW4 } from './neighbours';
import { ABOVE_PALETTES, cdfAt, LEFT_PALETTES, PALETTE_CACHE, scratch } from './scratch';

export function readPaletteColors(block: Block): void {
  const palette = Parser.nextDetail;
  const area = Here.widthLog2 + Here.heightLog2 - 2;
  const neighbours = i32(above().paletteSizeY > 0) + i32(left().paletteSizeY > 0);
  if (block.yMode == Mode.Dc && readFlag(cdfAt(Cdf.HasPaletteY, 4 * (3 * area + neighbours)))) {
    block.paletteSizeY = u8(2 + readOfMany(cdfAt(Cdf.PaletteSizeY, 16 * area), 7));
    readSortedColors(paletteColors(palette, 0), block.paletteSizeY, 0);
  }
  if (
    block.hasChroma &&
    block.uvMode == Mode.Dc &&
    readFlag(cdfAt(Cdf.HasPaletteUv, 4 * i32(block.paletteSizeY > 0)))
  ) {
    block.paletteSizeUv = u8(2 + readOfMany(cdfAt(Cdf.PaletteSizeUv, 16 * area), 7));
    readSortedColors(paletteColors(palette, 1), block.paletteSizeUv, 1);
    readColorsOfV(paletteColors(palette, 2), block.paletteSizeUv);
  }
  if (!block.paletteSizeY && !block.paletteSizeUv) return;
  block.extras = palette;
  Parser.nextDetail = paletteColors(palette, 3);
  leaveColors(scratch(ABOVE_PALETTES) + 32 * (Here.column & 31), Here.w4, paletteColors(palette, 0));
  leaveColors(scratch(LEFT_PALETTES) + 32 * (Here.row & 31), Here.h4, paletteColors(palette, 0));
}

/** Those of Y and U, for the caches of later blocks. */
function leaveColors(at: usize, count: i32, colors: usize): void {
  for (const end = at + 32 * count; at < end; at += 32) {
    v128.store(at, v128.load(colors));
    v128.store(at, v128.load(colors, 16), 16);
  }
}

function readSortedColors(colors: usize, count: i32, plane: i32): void {
  const largest = (1 << job().BitDepth) - 1;
  const cached = fillCache(plane);
  let filled = 0;
  for (let at = 0; at < cached && filled < count; at++) {
    if (readLiteral(1)) store<u16>(colors + 2 * filled++, load<u16>(scratch(PALETTE_CACHE) + 2 * at));
  }
  if (filled == count) return;
  let color = readLiteral(job().BitDepth);
  insertColor(colors, filled++, color);
  if (filled == count) return;
  const leastStep = 1 - plane;
  for (let bits = job().BitDepth - 3 + readLiteral(2); filled < count; filled++) {
    color = min(color + readLiteral(bits) + leastStep, largest);
    insertColor(colors, filled, color);
    bits = min(bits, 32 - clz(max(largest - color - leastStep, 0)));
  }
}

function insertColor(colors: usize, count: i32, color: i32): void {
  let at = colors + 2 * count;
  for (; at > colors && i32(load<u16>(at - 2)) > color; at -= 2) store<u16>(at, load<u16>(at - 2));
  store<u16>(at, color);
}

/** Merges the neighbours' colours, each once. Returns how many there are. */
function fillCache(plane: i32): i32 {
  const cache = scratch(PALETTE_CACHE);
  const aboveCount = Here.row & 15 ? i32(plane ? above().paletteSizeUv : above().paletteSizeY) : 0;
  const leftCount = i32(plane ? left().paletteSizeUv : left().paletteSizeY);
  let fromAbove = scratch(ABOVE_PALETTES) + 32 * (Here.column & 31) + 16 * plane;
  let fromLeft = scratch(LEFT_PALETTES) + 32 * (Here.row & 31) + 16 * plane;
  const aboveEnd = fromAbove + 2 * aboveCount;
  const leftEnd = fromLeft + 2 * leftCount;
  let count = 0;
  for (let last = -1; fromAbove < aboveEnd || fromLeft < leftEnd;) {
    const takesLeft = fromAbove == aboveEnd || (fromLeft < leftEnd && load<u16>(fromLeft) < load<u16>(fromAbove));
    const color = i32(load<u16>(takesLeft ? fromLeft : fromAbove));
    if (takesLeft) fromLeft += 2;
    else fromAbove += 2;
    if (color != last) store<u16>(cache + 2 * count++, (last = color));
  }
  return count;
}

function readColorsOfV(colors: usize, count: i32): void {
  if (!readLiteral(1)) {
    for (let at = 0; at < count; at++) store<u16>(colors + 2 * at, readLiteral(job().BitDepth));
    return;
  }
  const bits = job().BitDepth - 4 + readLiteral(2);
  let color = readLiteral(job().BitDepth);
  store<u16>(colors, color);
  for (let at = 1; at < count; at++) {
    const step = readLiteral(bits);
    color = (color + (step && readLiteral(1) ? -step : step)) & ((1 << job().BitDepth) - 1);
    store<u16>(colors + 2 * at, color);
  }
}

export function readColorMaps(block: Block): void {
  const palette = changetype<Palette>(block.extras);
  if (block.paletteSizeY) palette.lumaMap = readColorMap(Cdf.PaletteColorY, block.paletteSizeY, 0, 0);
  if (block.paletteSizeUv)
    palette.chromaMap = readColorMap(Cdf.PaletteColorUv, block.paletteSizeUv, Pic.subX, Pic.subY);
}

function readColorMap(kind: Cdf, colors: i32, subX: i32, subY: i32): usize {
  const width = max((4 * Here.w4) >> subX, 4);
  const height = max((4 * Here.h4) >> subY, 4);
  const shownWidth = max((4 * shownW4()) >> subX, 4);
  const shownHeight = max((4 * shownH4()) >> subY, 4);
  const cdfs = cdfAt(kind, 16 * 5 * (colors - 2));
  const map = Parser.nextDetail;
  Parser.nextDetail += width * height;

  store<u8>(map, readUniform(colors));
  for (let diagonal = 1; diagonal < shownWidth + shownHeight - 1; diagonal++) {
    for (let x = min(diagonal, shownWidth - 1); x >= max(0, diagonal - shownHeight + 1); x--) {
      const at = map + (diagonal - x) * width + x;
      if (x == 0 || x == diagonal) store<u8>(at, readIndex(cdfs, colors, load<u8>(at - (x ? 1 : width)), 1));
      else
        store<u8>(at, readInnerIndex(cdfs, colors, load<u8>(at - 1), load<u8>(at - width), load<u8>(at - width - 1)));
    }
  }
  for (let line = map; line < map + shownHeight * width; line += width) {
    memory.fill(line + shownWidth, load<u8>(line + shownWidth - 1), width - shownWidth);
  }
  for (let y = shownHeight; y < height; y++) memory.copy(map + y * width, map + (shownHeight - 1) * width, width);
  return map;
}

/** The neighbours' colours rank first: left and above count 2 each, and the corner 1. */
// @inline
function readInnerIndex(cdfs: usize, colors: i32, ofLeft: i32, ofAbove: i32, ofCorner: i32): i32 {
  if (ofLeft == ofAbove) {
    if (ofLeft == ofCorner) return readIndex(cdfs + 16 * 4, colors, ofLeft, 1);
    return readIndex(cdfs + 16 * 3, colors, ofLeft | (ofCorner << 4), 2);
  }
  if (ofCorner == ofLeft || ofCorner == ofAbove) {
    return readIndex(cdfs + 16 * 2, colors, ofCorner | ((ofLeft + ofAbove - ofCorner) << 4), 2);
  }
  return readIndex(cdfs + 16, colors, min(ofLeft, ofAbove) | (max(ofLeft, ofAbove) << 4) | (ofCorner << 8), 3);
}

/** `ranked` has the first colours of the order, four bits each. The others follow from the lowest. */
function readIndex(cdf: usize, colors: i32, ranked: i32, rankedCount: i32): i32 {
  let rank = readSymbol(cdf, colors);
  if (rank < rankedCount) return (ranked >> (4 * rank)) & 7;
  let others = 255;
  for (let at = 0; at < rankedCount; at++) others &= ~(1 << ((ranked >> (4 * at)) & 7));
  for (; rank > rankedCount; rank--) others &= others - 1;
  return ctz(others);
}
