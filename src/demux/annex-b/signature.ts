// Tells the codec of a raw stream of NAL units by its first bytes.

import type { Codec } from '../../codecs/codec.js';
import { findNalStart } from '../../codecs/nal/nal-framing.js';
import { CODECS } from '../../codecs/registry.js';

/** For a stream that starts as it should. */
export function codecByStart(head: Uint8Array): Codec | undefined {
  const first = findNalStart(head.subarray(0, 32), 0);
  const startsWithCode = first >= 0 && head.subarray(0, first - 1).every((byte) => byte === 0);
  return startsWithCode ? CODECS.find(({ nal }) => nal?.isFirstUnit(head, first)) : undefined;
}

/** For a stream that starts anywhere. */
export function codecByPattern(head: Uint8Array): Codec | undefined {
  const starts: number[] = [];
  for (let at = findNalStart(head, 0); at >= 0; at = findNalStart(head, at)) starts.push(at);
  return CODECS.find(({ nal }) => nal?.areItsUnits(head, starts));
}
