import { directOf, FIELD_NAMES, MODE_NAMES } from './block-data.js';
import type { BlockTables } from './block-tables.js';
import { BlockField, PartField } from './layout.js';
import { readPartTools } from './part-tools.js';
import { ascii } from './text-writer.js';
import type { TextWriter } from './text-writer.js';
import { quartersPerUnit } from './units.js';

export const CSV_HEADER =
  'index,poc,type,x,y,width,height,mode,qp,bits,slice,transforms,partX,partY,partWidth,partHeight,intraMode,merge,' +
  'l0MvX,l0MvY,l0RefPoc,l0RefIndex,l1MvX,l1MvY,l1RefPoc,l1RefIndex,field,direct,tools\n';

const MAX_ROW_BYTES = 400;
const COMMA = ascii(',');
const FIELDS = FIELD_NAMES.map((name) => ascii(`,${name ?? ''}`));
const DIRECT = { none: ascii(',,'), spatial: ascii(',spatial,'), temporal: ascii(',temporal,') };
const NEW_LINE = ascii('\n');
const MODES = Object.values(MODE_NAMES).map((name) => ascii(`,${name}`));

const BLOCK_PLACE = [BlockField.X, BlockField.Y, BlockField.Width, BlockField.Height];
const BLOCK_CODING = [BlockField.Qp, BlockField.Bits, BlockField.Slice, BlockField.TransformCount];
const PART_PLACE = [PartField.X, PartField.Y, PartField.Width, PartField.Height];
const VECTOR_FIELDS = new Set([PartField.MvX0, PartField.MvY0, PartField.MvX1, PartField.MvY1]);
/** Each column with the field that is negative where the column is empty. */
const OPTIONAL_COLUMNS = [
  [PartField.IntraMode],
  [PartField.MergeIndex],
  [PartField.MvX0, PartField.MvY0, PartField.RefPoc0, PartField.RefIndex0],
  [PartField.MvX1, PartField.MvY1, PartField.RefPoc1, PartField.RefIndex1],
].flatMap((group) =>
  group.map((field) => ({ field, presence: group[group.length - 1], isVector: VECTOR_FIELDS.has(field) })),
);

/** One row for each part, which repeats the values of its block. */
export function writeCsvRows(out: TextWriter, tables: BlockTables): void {
  const { index, poc, type, blocks, parts } = tables;
  const scale = quartersPerUnit(tables.layout);
  const picture = ascii(`${index},${poc},${type}`);
  for (let at = 0; at < blocks.length; at += BlockField.Count) {
    for (let part = 0; part < blocks[at + BlockField.PartCount]; part++) {
      const row = (blocks[at + BlockField.FirstPart] + part) * PartField.Count;
      out.reserve(MAX_ROW_BYTES);
      out.text(picture);
      for (const field of BLOCK_PLACE) out.field(COMMA, blocks[at + field]);
      out.text(MODES[blocks[at + BlockField.Mode]]);
      for (const field of BLOCK_CODING) out.field(COMMA, blocks[at + field]);
      for (const field of PART_PLACE) out.field(COMMA, parts[row + field]);
      for (const { field, presence, isVector } of OPTIONAL_COLUMNS) {
        if (parts[row + presence] < 0) out.text(COMMA);
        else if (isVector) out.fraction(COMMA, scale * parts[row + field]);
        else out.field(COMMA, parts[row + field]);
      }
      out.text(FIELDS[blocks[at + BlockField.Parity]]);
      out.text(DIRECT[directOf(tables, at, row) ?? 'none']);
      const tools = readPartTools(parts, row);
      if (tools) out.text(ascii(tools.join(' ')));
      out.text(NEW_LINE);
    }
  }
}
