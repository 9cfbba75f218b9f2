import { directOf, FIELD_NAMES, jsonHeadOf, MODE_NAMES, refFrameOf } from './block-data.js';
import type { Part } from './block-data.js';
import type { BlockTables } from './block-tables.js';
import { BlockField, PartField, TransformField } from './layout.js';
import { readPartTools } from './part-tools.js';
import { readPrediction } from './predictions.js';
import { ascii } from './text-writer.js';
import type { Ascii, TextWriter } from './text-writer.js';
import { quartersPerUnit, transformHeightOf } from './units.js';

/** More than a block without its lists, a part or a transform can take. */
const MAX_OBJECT_BYTES = 400;

const FIRST_X = ascii('{"x":');
const NEXT_X = ascii(',{"x":');
const Y = ascii(',"y":');
const MODE_AND_QP = Object.values(MODE_NAMES).map((name) => ascii(`,"mode":"${name}","qp":`));
const FIELDS = FIELD_NAMES.map((name) => name && ascii(`,"field":"${name}"`));
const DIRECT = { spatial: ascii(',"direct":"spatial"'), temporal: ascii(',"direct":"temporal"') };
const BITS = ascii(',"bits":');
const SLICE = ascii(',"slice":');
const PARTS = ascii(',"parts":[');
const INTRA_MODE = ascii(',"intraMode":');
const MERGE = ascii(',"merge":');
const L0 = ascii(',"l0":{"mv":[');
const L1 = ascii(',"l1":{"mv":[');
const COMMA = ascii(',');
const TRANSFORMS = ascii('],"transforms":[');
const CDEF = ascii(',"cdef":[');
const END_OF_LIST = ascii(']');
const END = ascii('}');
const END_WITH_LIST = ascii(']}');
const END_OF_PICTURE = ascii(']}\n');

/** One line, the same as `JSON.stringify` makes of `BlockData`. */
export function writeJsonLine(out: TextWriter, tables: BlockTables): void {
  const { blocks } = tables;
  const head = JSON.stringify(jsonHeadOf(tables));
  const ends = new Ends(tables);
  out.reserve(head.length + MAX_OBJECT_BYTES);
  out.text(ascii(`${head.slice(0, -1)},"blocks":[`));
  for (let at = 0; at < blocks.length; at += BlockField.Count) writeBlock(out, tables, at, ends);
  out.text(END_OF_PICTURE);
}

function writeBlock(out: TextWriter, tables: BlockTables, at: number, ends: Ends): void {
  const { blocks, transforms, transformTypes } = tables;
  const partCount = blocks[at + BlockField.PartCount];
  const transformCount = blocks[at + BlockField.TransformCount];
  out.reserve((2 + partCount + transformCount) * MAX_OBJECT_BYTES);
  out.field(at === 0 ? FIRST_X : NEXT_X, blocks[at + BlockField.X]);
  out.field(Y, blocks[at + BlockField.Y]);
  out.text(sizeText(blocks[at + BlockField.Width], blocks[at + BlockField.Height]));
  const field = FIELDS[blocks[at + BlockField.Parity]];
  if (field) out.text(field);
  out.field(MODE_AND_QP[blocks[at + BlockField.Mode]], blocks[at + BlockField.Qp]);
  out.field(BITS, blocks[at + BlockField.Bits]);
  out.field(SLICE, blocks[at + BlockField.Slice]);
  const cdef = tables.cdefStrengths?.[at / BlockField.Count];
  if (cdef) {
    out.field(CDEF, cdef >> 4);
    out.field(COMMA, cdef & 15);
    out.text(END_OF_LIST);
  }
  out.text(PARTS);
  for (let part = 0; part < partCount; part++) {
    const row = (blocks[at + BlockField.FirstPart] + part) * PartField.Count;
    writePart(out, tables, row, part === 0, directOf(tables, at, row), ends);
  }
  out.text(TRANSFORMS);
  for (let leaf = 0; leaf < transformCount; leaf++) {
    const index = blocks[at + BlockField.FirstTransform] + leaf;
    const row = index * TransformField.Count;
    out.field(leaf === 0 ? FIRST_X : NEXT_X, transforms[row + TransformField.X]);
    out.field(Y, transforms[row + TransformField.Y]);
    const width = transforms[row + TransformField.Size];
    const isCoded = transforms[row + TransformField.Coded] !== 0;
    const hasType = isCoded && transformTypes !== undefined;
    out.text(transformEnd(width, transformHeightOf(tables, index), Number(isCoded) + Number(hasType)));
    if (hasType) out.text(ends.ofType[transformTypes[index]]);
  }
  out.text(END_WITH_LIST);
}

/** By width and height. */
const sizeTexts: Ascii[][] = [];

function sizeText(width: number, height: number): Ascii {
  return ((sizeTexts[width] ??= [])[height] ??= ascii(`,"width":${width},"height":${height}`));
}

/** By width, height and kind. Transforms are many, but come in few shapes. */
const transformEnds: Ascii[][] = [];

/** Without coefficients, with them, and with a type to follow. */
const CODED = ['false}', 'true}', 'true'];

function transformEnd(width: number, height: number, kind: number): Ascii {
  const ends = (transformEnds[width] ??= []);
  return (ends[CODED.length * height + kind] ??= ascii(
    `,"size":${width},"width":${width},"height":${height},"coded":${CODED[kind]}`,
  ));
}

function writePart(
  out: TextWriter,
  tables: BlockTables,
  at: number,
  isFirst: boolean,
  direct: Part['direct'],
  ends: Ends,
): void {
  const { parts } = tables;
  out.field(isFirst ? FIRST_X : NEXT_X, parts[at + PartField.X]);
  out.field(Y, parts[at + PartField.Y]);
  out.text(sizeText(parts[at + PartField.Width], parts[at + PartField.Height]));
  if (parts[at + PartField.IntraMode] >= 0) out.field(INTRA_MODE, parts[at + PartField.IntraMode]);
  if (parts[at + PartField.MergeIndex] >= 0) out.field(MERGE, parts[at + PartField.MergeIndex]);
  if (direct) out.text(DIRECT[direct]);
  writeMotion(out, L0, tables, at, ends);
  writeMotion(out, L1, tables, at + PartField.RefIndex1 - PartField.RefIndex0, ends);
  const tools = readPartTools(parts, at);
  if (tools) out.text(ascii(`,"tools":${JSON.stringify(tools)}`));
  const prediction = tables.predictions?.[at / PartField.Count];
  out.text(prediction ? ends.ofPrediction(prediction) : END);
}

/** Reads the fields of list 0; those of list 1 follow in the same order. */
function writeMotion(out: TextWriter, label: Ascii, tables: BlockTables, at: number, ends: Ends): void {
  const { parts } = tables;
  if (parts[at + PartField.RefIndex0] < 0) return;
  const scale = quartersPerUnit(tables.layout);
  out.fraction(label, scale * parts[at + PartField.MvX0]);
  out.fraction(COMMA, scale * parts[at + PartField.MvY0]);
  out.text(ends.ofMotion(parts[at + PartField.RefIndex0], parts[at + PartField.RefPoc0]));
}

/** How the objects of one picture end. There are few ways, so each text is made once. */
class Ends {
  readonly ofType: Ascii[];
  readonly #tables: BlockTables;
  /** By reference index, and then by order count. */
  readonly #motions: { refPoc: number; text: Ascii }[][] = [];
  readonly #predictions = new Map<number, Ascii>();

  constructor(tables: BlockTables) {
    this.#tables = tables;
    this.ofType = tables.layout.transformTypes?.map((type) => ascii(`,"type":${JSON.stringify(type)}}`)) ?? [];
  }

  ofMotion(refIndex: number, refPoc: number): Ascii {
    const known = (this.#motions[refIndex] ??= []);
    for (let at = 0; at < known.length; at++) if (known[at].refPoc === refPoc) return known[at].text;
    const refFrame = refFrameOf(this.#tables, refPoc);
    const text = ascii(`],${JSON.stringify({ refPoc, refIndex, refFrame }).slice(1)}`);
    known.push({ refPoc, text });
    return text;
  }

  ofPrediction(entry: number): Ascii {
    let text = this.#predictions.get(entry);
    if (!text) {
      text = ascii(`,${JSON.stringify(readPrediction(entry, this.#tables.layout)).slice(1)}`);
      this.#predictions.set(entry, text);
    }
    return text;
  }
}
