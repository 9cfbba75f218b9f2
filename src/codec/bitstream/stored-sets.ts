import { equalBytes } from './nal-framing.js';

/** Parameter sets of one kind by id, each parsed when it is first needed. */
export type StoredSets<Nal, Parsed> = Map<number, { nal: Nal; parsed?: Parsed }>;

/** Keeps a copy of the unit, unless it only repeats the set. Returns whether it was news. */
export function storeSet<Nal extends { bytes: Uint8Array }>(
  sets: StoredSets<Nal, unknown>,
  id: number,
  nal: Nal,
): boolean {
  const known = sets.get(id);
  if (known && equalBytes(known.nal.bytes, nal.bytes)) return false;
  sets.set(id, { nal: { ...nal, bytes: new Uint8Array(nal.bytes) } });
  return true;
}
