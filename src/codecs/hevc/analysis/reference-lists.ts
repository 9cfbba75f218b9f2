import type { SliceHeader } from '../syntax/slice-header.js';
import type { LongTermRef } from '../syntax/slice-references.js';
import type { ShortTermRef } from '../syntax/short-term-rps.js';

export type RpsEntry = ShortTermRef | LongTermRef;

/** 8.3.4, in terms of the entries of the reference picture set. */
export function referenceListsOf({
  shortTermRps,
  longTermRefs,
  numRefIdxActive,
  list_entry,
}: SliceHeader): RpsEntry[][] {
  const [before, after] = [shortTermRps.S0, shortTermRps.S1].map((side) => side.filter((ref) => ref.usedByCurrPic));
  const longTerm = longTermRefs.filter((ref) => ref.UsedByCurrPicLt);
  return [
    [...before, ...after, ...longTerm],
    [...after, ...before, ...longTerm],
  ].map((initial, list) =>
    Array.from({ length: numRefIdxActive[list] }, (_, i) => initial[(list_entry[list]?.[i] ?? i) % initial.length]),
  );
}

/** 8.3.2: whether an entry in the header of the picture `poc` names the picture `otherPoc`. */
export function isNamedBy(entry: RpsEntry, { pps }: SliceHeader, poc: number, otherPoc: number): boolean {
  if ('deltaPoc' in entry) return otherPoc === poc + entry.deltaPoc;
  const maxLsb = 2 ** pps.sps.log2MaxPicOrderCntLsb;
  if (!entry.delta_poc_msb_present_flag) return (otherPoc & (maxLsb - 1)) === entry.PocLsbLt;
  return otherPoc === poc - (poc & (maxLsb - 1)) - entry.DeltaPocMsbCycleLt * maxLsb + entry.PocLsbLt;
}
