// The picture being encoded, beside the decoder's own state.

import { Counts, Encoding } from './structures';

export class Current {
  static encoding: usize = 0;
  /** From a reconstructed sample to its source: both frames have the same layout. */
  static toSource: usize = 0;
}

// @inline
export function encoding(): Encoding {
  return changetype<Encoding>(Current.encoding);
}

// @inline
export function counts(): Counts {
  return changetype<Counts>(encoding().counts);
}
