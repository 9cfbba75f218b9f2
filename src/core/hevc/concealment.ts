// Stands in for a CTB whose data is lost: the same place of an earlier picture, or grey.

import { copyBlock } from '../common/copy';
import { awaitProgress } from '../common/progress';
import { fillCuMap } from './coding-unit';
import { fillMotionMap } from './motion';
import { rightOf, setSample } from './plain/samples';
import { depthOfPlane, job, planeCount, planeOf, sampleAddress, shiftXOf, shiftYOf, strideOf } from './state';

export function concealCtb(x: i32, y: i32): void {
  const picture = job();
  const size = 1 << picture.CtbLog2SizeY;
  const source = picture.concealmentSource;
  picture.damaged = 1;
  fillMotionMap(x, y, size, size, 0);
  fillCuMap(x, y, picture.CtbLog2SizeY, 0);
  if (PARSE_ONLY) return;

  if (source) awaitProgress(source, y + size);
  for (let cIdx = 0; cIdx < planeCount(picture); cIdx++) {
    const width = min(size, picture.width - x) >> shiftXOf(picture, cIdx);
    const height = min(size, picture.height - y) >> shiftYOf(picture, cIdx);
    const stride = strideOf(picture, cIdx);
    const at = sampleAddress(picture, cIdx, x, y);
    if (source) {
      const from = at - planeOf(picture, picture.frame, 0) + planeOf(picture, source, 0);
      copyBlock(at, stride, from, stride, rightOf(0, width), height);
    } else {
      for (let i = 0; i < width; i++) setSample(rightOf(at, i), 1 << (depthOfPlane(picture, cIdx) - 1));
      copyBlock(at, stride, at, 0, rightOf(0, width), height);
    }
  }
}
