// "Where QP prediction restarts": qp-restart.

import { Qp, restartQp } from '../hevc/qp-prediction';
import { cuInfoAddress, job } from '../hevc/state';
import { Substream } from '../hevc/structures';
import { QpRestart } from '../hevc/trace-layout';
import { QpRestartRule } from './methods';

/** Whether a wavefront row needs the last QP of the row above, and so all of that row. */
// @inline
export function followsRowAbove(substream: Substream): bool {
  return job().qp_restart_idc == QpRestartRule.None && substream.ctbsBefore > 0;
}

/** The last coding unit of a row is the one in its bottom right corner. */
export function takeQpFromRowAbove(substream: Substream, row: i32): void {
  const picture = job();
  const right = min(substream.tileRight << picture.CtbLog2SizeY, picture.width);
  restartQp(QpRestart.RowAbove);
  Qp.luma = load<i8>(cuInfoAddress(picture, right - 1, (row << picture.CtbLog2SizeY) - 1));
}

/** At the start of a dependent slice segment that starts neither a tile nor a wavefront row. */
export function enterDependentSegment(): void {
  if (job().qp_restart_idc == QpRestartRule.Segment) restartQp(QpRestart.Segment);
}
