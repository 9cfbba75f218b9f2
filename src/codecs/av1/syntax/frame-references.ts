// Which frames an inter frame refers to.

import { repeat } from '../../../engine/bit-reader.js';
import { REFS_PER_FRAME } from './frame-header.js';
import type { FrameHeader, Slot } from './frame-header.js';
import type { ObuReader } from './obu-reader.js';

enum Ref {
  LAST,
  LAST2,
  LAST3,
  GOLDEN,
  BWDREF,
  ALTREF2,
  ALTREF,
}

export function readReferences(reader: ObuReader, header: FrameHeader, slots: Slot[]): void {
  const { OrderHintBits, idLen, deltaFrameIdLength } = header.sequence;
  const derived =
    OrderHintBits > 0 && reader.flag('frame_refs_short_signaling')
      ? deriveReferences(header, slots, reader.u('last_frame_idx', 3), reader.u('gold_frame_idx', 3))
      : undefined;
  header.ref_frame_idx = repeat(REFS_PER_FRAME, (index) => {
    const slot = derived?.[index] ?? reader.u('ref_frame_idx', 3);
    const delta = idLen && reader.u('delta_frame_id_minus_1', deltaFrameIdLength) + 1;
    const expectedFrameId = (header.current_frame_id - delta) & ((1 << idLen) - 1);
    header.OrderHints.push(slots[slot].orderHint);
    header.isMissing.push(slots[slot].header?.current_frame_id !== expectedFrameId);
    return slot;
  });
}

/** set_frame_refs (7.8) */
function deriveReferences({ sequence, OrderHint }: FrameHeader, slots: Slot[], last: number, golden: number): number[] {
  // The sort is stable, which settles ties as the specification does.
  const byTime = slots
    .map(({ orderHint }, slot) => ({ slot, distance: sequence.distance(orderHint, OrderHint) }))
    .toSorted((a, b) => a.distance - b.distance);
  const unused = byTime.filter(({ slot }) => slot !== last && slot !== golden);
  const past = unused.filter(({ distance }) => distance < 0);
  const future = unused.filter(({ distance }) => distance >= 0);
  const chosen: (number | undefined)[] = [last, undefined, undefined, golden];
  chosen[Ref.ALTREF] = future.pop()?.slot;
  chosen[Ref.BWDREF] = future.shift()?.slot;
  chosen[Ref.ALTREF2] = future.shift()?.slot;
  return chosen.map((slot) => slot ?? past.pop()?.slot ?? byTime[0].slot);
}

/** skip_mode_params (5.9.22): the nearest frame on each side, or else the two nearest before. */
export function readSkipMode(reader: ObuReader, header: FrameHeader): void {
  const { sequence, OrderHints, OrderHint } = header;
  if (!header.reference_select || !sequence.OrderHintBits) return;
  const nearest = (to: number, side: number): number =>
    OrderHints.reduce((best, hint, index) => {
      const isNearer = best < 0 || side * sequence.distance(hint, OrderHints[best]) < 0;
      return side * sequence.distance(hint, to) > 0 && isNearer ? index : best;
    }, -1);
  const forward = nearest(OrderHint, -1);
  if (forward < 0) return;
  const backward = nearest(OrderHint, 1);
  const other = backward < 0 ? nearest(OrderHints[forward], -1) : backward;
  if (other < 0) return;
  header.SkipModeFrame0 = 1 + Math.min(forward, other);
  header.SkipModeFrame1 = 1 + Math.max(forward, other);
  header.skip_mode_present = reader.flag('skip_mode_present');
}
