// 7.3.8.9: mvd_coding.

import { vectorOf } from '../common/vectors';
import { decodeBin, decodeBypass, decodeExpGolomb } from './cabac';
import { Context } from './contexts';

// @inline
export function parseMvd(): u32 {
  let x = decodeBin(Context.AbsMvdGreater0Flag);
  let y = decodeBin(Context.AbsMvdGreater0Flag);
  if (x) x += decodeBin(Context.AbsMvdGreater1Flag);
  if (y) y += decodeBin(Context.AbsMvdGreater1Flag);
  if (x) x = finishMvd(x);
  if (y) y = finishMvd(y);
  return vectorOf(x, y);
}

// @inline
function finishMvd(atLeast: i32): i32 {
  const magnitude = atLeast == 2 ? 2 + decodeExpGolomb(1) : 1;
  const sign = -decodeBypass();
  return (magnitude ^ sign) - sign;
}
