// direct-p=enhanced

import { mvX, mvY, vectorOf } from '../common/vectors';
import { Submode } from './methods';
import { projectedVector } from './motion-field';

/** `spatial` is the spatial median of the whole unit. */
export function enhancedVector(submode: Submode, spatial: u32, x: i32, y: i32): u32 {
  if (submode == Submode.Spatial) return spatial;
  const projected = projectedVector(0, x, y);
  if (submode == Submode.Projected) return projected;
  return vectorOf(blend(mvX(projected), mvX(spatial)), blend(mvY(projected), mvY(spatial)));
}

/** Rounded to the nearest; thirds have no ties. */
function blend(projected: i32, spatial: i32): i32 {
  const sum = projected + 2 * spatial;
  return (sum + (sum < 0 ? -1 : 1)) / 3;
}
