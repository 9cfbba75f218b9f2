// 7.11.2.1: which kernel a mode takes.

import { Mode } from '../symbols';
import { averageOfEdges, fillBlock, predictHorizontal, predictPaeth, predictSmooth, predictVertical } from './basic';
import { EdgeFilter, predictDirectional } from './directional';

/** Mode_To_Angle */
const ANGLES = memory.data<u8>([0, 90, 180, 45, 135, 113, 157, 203, 67, 0, 0, 0, 0, 0]);
const ANGLE_STEP = 3;

/** pAngle, or 0 for a mode without a direction. */
// @inline
export function angleOf(mode: Mode, delta: i32): i32 {
  const angle: i32 = load<u8>(ANGLES + mode);
  return angle ? angle + ANGLE_STEP * delta : 0;
}

/** `Available` is set. */
// @inline
export function predictMode(
  at: usize,
  stride: usize,
  width: i32,
  height: i32,
  mode: Mode,
  angle: i32,
  filter: EdgeFilter,
): void {
  if (mode == Mode.Dc) fillBlock(at, stride, width, height, averageOfEdges(at, stride, width, height));
  else if (angle == 90) predictVertical(at, stride, width, height);
  else if (angle == 180) predictHorizontal(at, stride, width, height);
  else if (angle) predictDirectional(at, stride, width, height, angle, filter);
  else if (mode == Mode.Paeth) predictPaeth(at, stride, width, height);
  else predictSmooth(at, stride, width, height, mode);
}
