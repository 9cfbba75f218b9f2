// The plain twins go from one whole `Frame` to another, sample by sample.

import { loadSample, SAMPLE_SHIFT, storeSample } from '../../../superblock/samples';
import { Frame } from '../../structures';

function addressOf(frame: Frame, plane: i32, x: i32, y: i32): usize {
  const first = plane == 0 ? frame.luma : plane == 1 ? frame.cb : frame.cr;
  return first + y * (plane ? frame.chromaStride : frame.lumaStride) + (x << SAMPLE_SHIFT);
}

export function read(frame: Frame, plane: i32, x: i32, y: i32): i32 {
  return loadSample(addressOf(frame, plane, x, y));
}

export function write(frame: Frame, plane: i32, x: i32, y: i32, value: i32): void {
  storeSample(addressOf(frame, plane, x, y), value);
}
