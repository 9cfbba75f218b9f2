// The arithmetic decoder, on the context variables of this thread.

import { decodeBinAt } from '../common/cabac';
import { CONTEXTS } from './memory-map';
import { Thread } from './state';

export * from '../common/cabac';

/** The address of a context variable. */
// @inline
export function contextAddress(context: i32): usize {
  return Thread.scratch + CONTEXTS + (context << 3);
}

/** One copy for all syntax but the residuals, which is smaller and no slower. */
export function decodeBin(context: i32): i32 {
  return decodeBinAt(contextAddress(context));
}
