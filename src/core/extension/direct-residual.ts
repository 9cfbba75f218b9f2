// direct-residual=always|never|N

import { job, slice } from '../hevc/state';

/** Where it may not, only skipped units can be direct. */
// @inline
export function mayDirectHaveResidual(): bool {
  return slice().SliceQpY < job().DirectResidualQp;
}
