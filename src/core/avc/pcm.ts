// 7.3.5 and 8.3.5: a macroblock whose samples are sent as they are.

import { nextByteAfterCabac, startCabac } from '../common/cabac';
import { Bits, readBits } from './bits';
import { nextPlane } from './planes';
import { rightOf, setSample } from './samples';
import { job, Mb, Pic, Plane, slice } from './state';

export function decodePcm(): void {
  const picture = job();
  const chromaSamples = Pic.hasFullChroma ? 512 : 16 * Pic.chromaHeight;
  const bits = 256 * picture.lumaDepth + chromaSamples * picture.chromaDepth;
  Bits.position = Pic.isCabac ? (nextByteAfterCabac() - slice().data) * 8 : (Bits.position + 7) & ~7;
  if (i32(Bits.position) + bits > slice().dataBitEnd) {
    Mb.isFaulty = true;
    return;
  }
  if (PARSE_ONLY) Bits.position += bits;
  else {
    do readPlane(Mb.luma, Mb.lumaStride, 16, 16, Plane.depth);
    while (nextPlane());
    readPlane(Mb.cb, Mb.chromaStride, 8, Pic.chromaHeight, picture.chromaDepth);
    readPlane(Mb.cb + Pic.cbToCr, Mb.chromaStride, 8, Pic.chromaHeight, picture.chromaDepth);
  }
  if (Pic.isCabac) startCabac(slice().data + (Bits.position >> 3));
}

function readPlane(at: usize, stride: usize, width: i32, height: i32, depth: i32): void {
  for (let y = 0; y < height; y++, at += stride) {
    for (let x = 0; x < width; x++) setSample(rightOf(at, x), Pic.isCabac ? readForwards(depth) : readBits(depth));
  }
}

/** The bytes of a CABAC slice are not reversed. */
// @inline
function readForwards(count: i32): i32 {
  const word = bswap<u32>(load<u32>(slice().data + (Bits.position >> 3))) << (Bits.position & 7);
  Bits.position += count;
  return word >> (32 - count);
}
