// 7.3.8.9: writes a vector difference, and says what one costs.

import { Context } from '../../hevc/contexts';
import { Thread } from '../../hevc/state';
import { mvX, mvY } from '../../common/vectors';
import { MVD_COSTS } from '../memory-map';
import { binBits, Counted, Counting, putBin, putBypass, putExpGolomb } from './bins';

export function putMvd<W>(difference: u32): void {
  const x = mvX(difference);
  const y = mvY(difference);
  putBin<W>(Context.AbsMvdGreater0Flag, x != 0);
  putBin<W>(Context.AbsMvdGreater0Flag, y != 0);
  if (x) putBin<W>(Context.AbsMvdGreater1Flag, abs(x) > 1);
  if (y) putBin<W>(Context.AbsMvdGreater1Flag, abs(y) > 1);
  if (x) finishMvd<W>(x);
  if (y) finishMvd<W>(y);
}

// @inline
function finishMvd<W>(component: i32): void {
  if (abs(component) > 1) putExpGolomb<W>(abs(component) - 2, 1);
  putBypass<W>(u32(component < 0), 1);
}

/** After `refreshBinCosts`. All magnitudes with the same top bit cost the same. */
export function refreshMvdCosts(): void {
  for (let length = 0; length <= 17; length++) {
    Counted.bits = binBits(Context.AbsMvdGreater0Flag, length > 0);
    if (length > 0) {
      putBin<Counting>(Context.AbsMvdGreater1Flag, length > 1);
      finishMvd<Counting>(1 << (length - 1));
    }
    store<f32>(Thread.scratch + MVD_COSTS + 4 * (32 - length), Counted.bits);
  }
}

/** What one component of a vector difference costs, for the inner loop of the search. */
// @inline
export function mvdBits(component: i32): f32 {
  return load<f32>(Thread.scratch + MVD_COSTS + 4 * clz(abs(component)));
}
