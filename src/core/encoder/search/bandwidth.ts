// The motion that a part may not have: by `fractional-mv=off`, `bandwidth=round` and `bandwidth=forbid`.

import { vectorOf } from '../../common/vectors';
import { needsRounding } from '../../extension/bandwidth';
import { BandwidthRule } from '../../extension/methods';
import { encoding } from '../state';
import { Bandwidth } from '../structures';
import { Part } from '../units';

export function isRestricted(part: Part): bool {
  const limits = encoding();
  if (!limits.allowsFractions && u32(part.motion0 | part.motion1) & vectorOf(3, 3)) return true;
  if (limits.bandwidth == Bandwidth.Off) return false;
  const isBi = part.motion0 != 0 && part.motion1 != 0;
  if (part.width > (isBi ? limits.biWidth : limits.uniWidth)) return false;
  if (part.height > (isBi ? limits.biHeight : limits.uniHeight)) return false;
  if (isBi && limits.bandwidth == Bandwidth.Forbid && limits.bandwidthRule == BandwidthRule.All) return true;
  return needsRounding(limits.bandwidthRule, part.motion0, part.motion1);
}
