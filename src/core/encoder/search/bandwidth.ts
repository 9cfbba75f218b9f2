// The `bandwidth` option: small parts whose vectors need the whole chroma filter in both directions.

import { job } from '../../hevc/state';
import { mvX, mvY, vectorOf } from '../../common/vectors';
import { encoding } from '../state';
import { Bandwidth } from '../structures';
import { Part } from '../units';

// @inline
function isFractional(motion: u64): bool {
  const vector = u32(motion);
  return (mvX(vector) & ((4 << job().chromaShiftX) - 1)) != 0 && (mvY(vector) & ((4 << job().chromaShiftY) - 1)) != 0;
}

export function isRestricted(part: Part): bool {
  const limits = encoding();
  if (!limits.allowsFractions && u32(part.motion0 | part.motion1) & vectorOf(3, 3)) return true;
  if (limits.bandwidth == Bandwidth.Off) return false;
  const isBi = part.motion0 != 0 && part.motion1 != 0;
  if (part.width > (isBi ? limits.biWidth : limits.uniWidth)) return false;
  if (part.height > (isBi ? limits.biHeight : limits.uniHeight)) return false;
  return (!part.motion0 || isFractional(part.motion0)) && (!part.motion1 || isFractional(part.motion1));
}

export function roundToChromaSamples(vector: u32): u32 {
  const unitX = 4 << job().chromaShiftX;
  const unitY = 4 << job().chromaShiftY;
  return vectorOf((mvX(vector) + (unitX >> 1)) & -unitX, (mvY(vector) + (unitY >> 1)) & -unitY);
}
