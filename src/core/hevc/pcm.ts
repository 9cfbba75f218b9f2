// 7.3.8.7: samples that stand in the stream as they are.

import { Cabac, nextByteAfterCabac, startCabac } from './cabac';
import { rightOf, setSample } from './plain/samples';
import { Cu, depthOfPlane, job, planeCount, sampleAddress, shiftXOf, shiftYOf, strideOf } from './state';

export function decodePcmSamples(): void {
  const picture = job();
  const data = nextByteAfterCabac();
  let position = 0;
  for (let cIdx = 0; cIdx < planeCount(picture); cIdx++) {
    const bits = cIdx == 0 ? picture.PcmBitDepthY : picture.PcmBitDepthC;
    const scale = depthOfPlane(picture, cIdx) - bits;
    const width = 1 << (Cu.log2Size - shiftXOf(picture, cIdx));
    const height = 1 << (Cu.log2Size - shiftYOf(picture, cIdx));
    if (PARSE_ONLY) {
      position += width * height * bits;
      continue;
    }
    let row = sampleAddress(picture, cIdx, Cu.x, Cu.y);
    for (let y = 0; y < height; y++, row += strideOf(picture, cIdx)) {
      for (let x = 0; x < width; x++, position += bits) {
        const word = bswap(load<u32>(min(data + (position >> 3), Cabac.end)));
        setSample(rightOf(row, x), ((word << (position & 7)) >> (32 - bits)) << scale);
      }
    }
  }
  startCabac(min(data + (position >> 3), Cabac.end));
}
