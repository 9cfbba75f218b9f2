// 7.13.2: which transform a vector of lines takes.

import { zipHigh16, zipLow16 } from '../../common/simd';
import { adst16, adst4, adst8 } from './adst';
import { descale, fillFours, get, put, timesCosine, VECTOR } from './butterflies';
import { dct16, dct32, dct4, dct64, dct8 } from './dct';
import { identityGain, Kind } from './kinds';

/** The inputs after `last` are 0. The identity leaves out their outputs, but for the rest of four. */
export function transformLines<T>(to: usize, from: usize, kind: Kind, sideLog2: i32, last: i32): void {
  const isSparse = last < 2 << sideLog2;
  if (kind == Kind.Dct) {
    if (sideLog2 == 0) dct4<T>(to, from, VECTOR, isSparse);
    else if (last == 0) fillFours(to, timesCosine<T>(get(from, 0), 32), 4 << sideLog2);
    else if (sideLog2 == 1) dct8<T>(to, from, VECTOR, isSparse);
    else if (sideLog2 == 2) dct16<T>(to, from, VECTOR, isSparse);
    else if (sideLog2 == 3) dct32<T>(to, from, VECTOR, isSparse);
    else dct64<T>(to, from, VECTOR);
  } else if (kind == Kind.Identity) amplify<T>(to, from, identityGain(sideLog2), last | 3);
  else if (sideLog2 == 0) adst4<T>(to, from);
  else if (sideLog2 == 1) adst8<T>(to, from, isSparse);
  else adst16<T>(to, from, isSparse);
}

/** Only columns come here, where a saturated result is still beyond the range of a sample. */
// @inline
function amplify<T>(to: usize, from: usize, gain: i32, last: i32): void {
  const gains = i32x4.splat(gain);
  for (let index = 0; index <= last; index++) {
    const a = get(from, index);
    if (sizeof<T>() == 4) put(to, index, descale(i32x4.mul(a, gains)));
    else {
      const low = descale(i32x4.dot_i16x8_s(zipLow16(a, a), gains));
      put(to, index, i16x8.narrow_i32x4_s(low, descale(i32x4.dot_i16x8_s(zipHigh16(a, a), gains))));
    }
  }
}
