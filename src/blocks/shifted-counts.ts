import type { BlockTables } from './block-tables.js';
import { PartField } from './layout.js';

/** The tables with `shift` added to every order count. Traces hold distances, and so suit both. */
export function withShiftedCounts(tables: BlockTables, shift: number): BlockTables {
  if (shift === 0) return tables;
  const { poc, fieldPocs, references, referenceLists } = tables;
  const shifted = <Entry extends { poc: number }>(entries: Entry[]): Entry[] =>
    entries.map((entry) => ({ ...entry, poc: entry.poc + shift }));
  const parts = tables.parts.slice();
  for (let row = 0; row < parts.length; row += PartField.Count) {
    if (parts[row + PartField.RefIndex0] >= 0) parts[row + PartField.RefPoc0] += shift;
    if (parts[row + PartField.RefIndex1] >= 0) parts[row + PartField.RefPoc1] += shift;
  }
  return {
    ...tables,
    parts,
    poc: poc + shift,
    ...(fieldPocs && { fieldPocs: [fieldPocs[0] + shift, fieldPocs[1] + shift] }),
    ...(references && { references: shifted(references) }),
    ...(referenceLists && { referenceLists: referenceLists.map((lists) => lists.map(shifted)) }),
  };
}
