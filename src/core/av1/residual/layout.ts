// A band is as many rows as a vector has lanes, with a vector for each column. A strip is as many columns, with a
// vector for each row. These are offsets into a thread's scratch memory.

import { INTER_SCRATCH, RESIDUAL_SCRATCH } from '../memory-map';
import { VECTOR } from './butterflies';

export const INPUT_BYTES: usize = 32 * VECTOR;
export const OUTPUT_BYTES: usize = 64 * VECTOR;
/** Up to eight bands, or strips if the rows have the identity. They are all 0 between transforms. */
export const COEFFICIENTS: usize = RESIDUAL_SCRATCH;
export const STRIP_INPUT: usize = COEFFICIENTS + 8 * INPUT_BYTES;
export const STRIP_OUTPUT: usize = STRIP_INPUT + INPUT_BYTES;
export const BAND_OUTPUTS: usize = STRIP_OUTPUT + OUTPUT_BYTES;
if (BAND_OUTPUTS + 8 * OUTPUT_BYTES > INTER_SCRATCH) ERROR('The residual overruns its share of the scratch memory.');

// @inline
export function lanesLog2<T>(): i32 {
  return sizeof<T>() == 2 ? 3 : 2;
}
