// direct-p=copy

import { motionOf, pocDistance, referenceOf } from '../hevc/motion';
import { job, slice } from '../hevc/state';
import { fieldMotion } from './motion-field';
import { distanceOf, scaledTo } from './common-derivations';

/** The collocated block's vector, into the picture that lies as far back as that block's reference did. */
export function copiedMotion(x: i32, y: i32): u64 {
  const collocated = fieldMotion(0, 0, x, y);
  if (!collocated) return motionOf(0, referenceOf(0, backgroundIndex()).tag);
  for (let refIdx = 0; refIdx < slice().list0Length; refIdx++) {
    const tag = referenceOf(0, refIdx).tag;
    if (pocDistance(tag) == distanceOf(collocated)) return motionOf(u32(collocated), tag);
  }
  return scaledTo(collocated, referenceOf(0, 0).tag);
}

/** What was intra in the previous picture has usually been covered there, and shows in the one before. */
function backgroundIndex(): i32 {
  if (!job().direct_fields_flag) return min(1, slice().list0Length - 1);
  for (let refIdx = 0; refIdx < slice().list0Length; refIdx++) {
    if ((pocDistance(referenceOf(0, refIdx).tag) & 1) == 0) return refIdx;
  }
  return 0;
}
