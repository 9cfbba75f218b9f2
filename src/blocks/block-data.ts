import type { BlockTables } from './block-tables.js';
import { BlockField, BlockMode, BlockParity, PartField, RestorationField, TransformField } from './layout.js';
import { readPartTools } from './part-tools.js';
import type { PartToolName } from './part-tools.js';
import { readPrediction } from './predictions.js';
import type { Prediction } from './predictions.js';
import { quartersPerUnit, transformHeightOf, unitsOf } from './units.js';

/** The motion of a part from one reference picture list. */
export interface Motion {
  /**
   * In quarter luma samples, from the part to its source in the reference picture; in a field, counting its lines.
   * It has fractions where the codec's vectors are finer.
   */
  mv: [x: number, y: number];
  /** The picture order count of the reference picture. */
  refPoc: number;
  /** The reference picture's place in its list. */
  refIndex: number;
  /**
   * The reference picture's position in display order, or -1 if it is lost or never shown. It is absent in block data
   * that comes straight from `MvVideoDecoder`.
   */
  refFrame?: number;
}

/** A prediction unit. */
export interface Part extends Prediction {
  x: number;
  y: number;
  width: number;
  height: number;
  /** The luma intra prediction mode. Absent in inter and PCM parts, and in a block copy. */
  intraMode?: number;
  /** The merge candidate taken, if the part is merged. */
  merge?: number;
  /** How the motion was derived, if the part is direct (H.264). */
  direct?: 'spatial' | 'temporal';
  l0?: Motion;
  l1?: Motion;
  /** The experimental tools that it uses, if any. */
  tools?: PartToolName[];
}

/** A leaf of the luma transform tree. */
export interface Transform {
  x: number;
  y: number;
  /** The same as `width`. */
  size: number;
  /** In luma samples. */
  width: number;
  /** In luma samples; in a field, counting its lines. */
  height: number;
  /** Whether it has luma coefficients. */
  coded: boolean;
  /** If it has, and the codec has a choice: one of the layout's `transformTypes`. */
  type?: string;
}

/** An area with one choice of loop restoration for luma. It lies on the picture after any upscaling. */
export interface RestorationUnit {
  x: number;
  y: number;
  width: number;
  height: number;
  filter: 'none' | 'wiener' | 'self-guided';
}

/**
 * A coding unit, a macroblock or a block. Positions are top-left corners in luma samples of the uncropped picture,
 * before any upscaling. In VP9 and AV1 a block may pass the picture's edge.
 */
export interface Block {
  x: number;
  y: number;
  width: number;
  height: number;
  /** In a field macroblock. It takes every second line from `y` on, as do its parts; heights count those lines. */
  field?: 'top' | 'bottom';
  mode: 'intra' | 'inter' | 'skip';
  /** The standard's QpY, or the quantizer index. */
  qp: number;
  /** The slice data that the block takes up. */
  bits: number;
  /** Which slice of the picture holds the block, from 0; in VP9 and AV1, which tile. */
  slice: number;
  /** The strengths of CDEF for luma, where that filters the block. */
  cdef?: [primary: number, secondary: number];
  parts: Part[];
  transforms: Transform[];
}

/** One picture's block data as `toJSON()` gives it. */
export interface BlockDataJson {
  /** Absent if the tables do not state it. */
  codec?: string;
  index: number;
  poc: number;
  type: 'I' | 'P' | 'B';
  timestamp: number;
  codedWidth: number;
  codedHeight: number;
  /** With super-resolution: the picture's width, to which the `codedWidth` of the blocks is stretched. */
  upscaledWidth?: number;
  /** Where the picture's luma has loop restoration. */
  restorationUnits?: RestorationUnit[];
  blocks: Block[];
}

export const MODE_NAMES: Record<BlockMode, Block['mode']> = {
  [BlockMode.Intra]: 'intra',
  [BlockMode.Inter]: 'inter',
  [BlockMode.Skip]: 'skip',
};

/** By `BlockParity`. */
export const FIELD_NAMES = [undefined, 'top', 'bottom'] as const;

const TEMPORAL_DIRECT = 1 << 4;

/** How the motion of a part is direct, if it is. Takes where the rows of the block and of the part start. */
export function directOf({ blocks, parts }: BlockTables, blockAt: number, partAt: number): Part['direct'] {
  const direct = blocks[blockAt + BlockField.Direct];
  if (direct === 0) return undefined;
  const lineShift = Number(blocks[blockAt + BlockField.Parity] !== BlockParity.Both);
  const column = (parts[partAt + PartField.X] - blocks[blockAt + BlockField.X]) >> 3;
  const row = (parts[partAt + PartField.Y] - blocks[blockAt + BlockField.Y]) >> (3 + lineShift);
  if (!(direct & (1 << (2 * row + column)))) return undefined;
  return direct & TEMPORAL_DIRECT ? 'temporal' : 'spatial';
}

/** The `refFrame` of the parts that have this `refPoc`. */
export function refFrameOf({ references = [] }: BlockTables, refPoc: number): number | undefined {
  for (const { poc, index } of references) if (poc === refPoc) return index;
  return undefined;
}

/** All of a picture's JSON but its blocks. */
export function jsonHeadOf(tables: BlockTables): Omit<BlockDataJson, 'blocks'> {
  const {
    index,
    poc,
    type,
    timestamp,
    codedWidth,
    codedHeight,
    upscaledWidth,
    restorationUnits: units,
    layout,
  } = tables;
  const head = { index, poc, type, timestamp, codedWidth, codedHeight, ...(layout.codec && { codec: layout.codec }) };
  return { ...head, ...(upscaledWidth && { upscaledWidth }), ...(units && { restorationUnits: readUnits(units) }) };
}

function readUnits(units: Int32Array): RestorationUnit[] {
  return Array.from({ length: units.length / RestorationField.Count }, (_, row) => {
    const [x, y, width, height, filter] = units.subarray(row * RestorationField.Count);
    return { x, y, width, height, filter: (['none', 'wiener', 'self-guided'] as const)[filter] };
  });
}

/** How one picture was coded. Iterating gives its blocks in decoding order. */
export class BlockData implements Iterable<Block> {
  /** For the even lines, and for the odd ones where they can differ. */
  readonly #blockOfCell: Int32Array[] = [];

  constructor(
    /** The typed arrays behind the data. */
    readonly tables: BlockTables,
  ) {}

  /** The codec's name, such as `hevc` or `avc`; `undefined` if the tables do not state it. */
  get codec(): string | undefined {
    return this.tables.layout.codec;
  }

  /** The picture's position in display order, from 0. */
  get index(): number {
    return this.tables.index;
  }

  /** The picture order count. */
  get poc(): number {
    return this.tables.poc;
  }

  /** The most general type among the picture's slices. */
  get type(): 'I' | 'P' | 'B' {
    return this.tables.type;
  }

  /** In microseconds. */
  get timestamp(): number {
    return this.tables.timestamp;
  }

  /** The width before cropping, and before any upscaling. */
  get codedWidth(): number {
    return this.tables.codedWidth;
  }

  /** The height before cropping. */
  get codedHeight(): number {
    return this.tables.codedHeight;
  }

  /** The number of blocks. */
  get length(): number {
    return this.tables.blocks.length / BlockField.Count;
  }

  /** The block that covers a luma position; `undefined` outside the picture and where data was lost. */
  blockAt(x: number, y: number): Block | undefined {
    if (typeof x !== 'number' || typeof y !== 'number') throw new TypeError('blockAt takes two numbers, x and y.');
    if (!(x >= 0 && y >= 0 && x < this.codedWidth && y < this.codedHeight)) return undefined;
    const line = this.tables.layout.interlaced ? y & 1 : 0;
    const cells = (this.#blockOfCell[line] ??= mapCells(this.tables, line ? BlockParity.Top : BlockParity.Bottom));
    const side = unitsOf(this.tables.layout).minBlockSize;
    const row = cells[Math.floor(y / side) * Math.ceil(this.codedWidth / side) + Math.floor(x / side)];
    return row < 0 ? undefined : readBlock(this.tables, row);
  }

  /** The blocks in decoding order. */
  *[Symbol.iterator](): Iterator<Block> {
    for (let row = 0; row < this.length; row++) yield readBlock(this.tables, row);
  }

  /** All of the data as plain objects. */
  toJSON(): BlockDataJson {
    return { ...jsonHeadOf(this.tables), blocks: [...this] };
  }
}

/** Which block covers each square of the smallest size. */
function mapCells({ blocks, codedWidth, codedHeight, layout }: BlockTables, without: BlockParity): Int32Array {
  const side = unitsOf(layout).minBlockSize;
  const cellsIn = (samples: number): number => Math.ceil(samples / side);
  const stride = cellsIn(codedWidth);
  const cells = new Int32Array(stride * cellsIn(codedHeight)).fill(-1);
  for (let at = 0; at < blocks.length; at += BlockField.Count) {
    const parity: BlockParity = blocks[at + BlockField.Parity];
    if (parity === without) continue;
    const left = Math.floor(blocks[at + BlockField.X] / side);
    const top = Math.floor(blocks[at + BlockField.Y] / side);
    const right = Math.min(stride, left + cellsIn(blocks[at + BlockField.Width]));
    const bottom = top + cellsIn(blocks[at + BlockField.Height] * (parity === BlockParity.Both ? 1 : 2));
    for (let y = top; y < bottom; y++) cells.fill(at / BlockField.Count, y * stride + left, y * stride + right);
  }
  return cells;
}

function readBlock(tables: BlockTables, row: number): Block {
  const { blocks } = tables;
  const at = row * BlockField.Count;
  const field = FIELD_NAMES[blocks[at + BlockField.Parity]];
  const cdef = tables.cdefStrengths?.[row];
  return {
    x: blocks[at + BlockField.X],
    y: blocks[at + BlockField.Y],
    width: blocks[at + BlockField.Width],
    height: blocks[at + BlockField.Height],
    ...(field && { field }),
    mode: MODE_NAMES[blocks[at + BlockField.Mode] as BlockMode],
    qp: blocks[at + BlockField.Qp],
    bits: blocks[at + BlockField.Bits],
    slice: blocks[at + BlockField.Slice],
    ...(cdef ? { cdef: [cdef >> 4, cdef & 15] } : undefined),
    parts: readRows(tables, blocks[at + BlockField.FirstPart], blocks[at + BlockField.PartCount], (_, part) =>
      readPart(tables, part, directOf(tables, at, part * PartField.Count)),
    ),
    transforms: readRows(
      tables,
      blocks[at + BlockField.FirstTransform],
      blocks[at + BlockField.TransformCount],
      readTransform,
    ),
  };
}

function readRows<Row>(
  tables: BlockTables,
  first: number,
  count: number,
  read: (tables: BlockTables, row: number) => Row,
): Row[] {
  const rows: Row[] = [];
  for (let row = first; row < first + count; row++) rows.push(read(tables, row));
  return rows;
}

function readPart(tables: BlockTables, row: number, direct: Part['direct']): Part {
  const { parts } = tables;
  const at = row * PartField.Count;
  const part: Part = {
    x: parts[at + PartField.X],
    y: parts[at + PartField.Y],
    width: parts[at + PartField.Width],
    height: parts[at + PartField.Height],
  };
  if (parts[at + PartField.IntraMode] >= 0) part.intraMode = parts[at + PartField.IntraMode];
  if (parts[at + PartField.MergeIndex] >= 0) part.merge = parts[at + PartField.MergeIndex];
  if (direct) part.direct = direct;
  if (parts[at + PartField.RefIndex0] >= 0) part.l0 = readMotion(tables, at);
  if (parts[at + PartField.RefIndex1] >= 0)
    part.l1 = readMotion(tables, at + PartField.RefIndex1 - PartField.RefIndex0);
  const tools = readPartTools(parts, at);
  if (tools) part.tools = tools;
  const prediction = tables.predictions?.[row];
  return prediction ? Object.assign(part, readPrediction(prediction, tables.layout)) : part;
}

/** Reads the fields of list 0; those of list 1 follow in the same order. */
function readMotion(tables: BlockTables, at: number): Motion {
  const { parts, layout } = tables;
  const scale = quartersPerUnit(layout);
  const motion: Motion = {
    mv: [scale * parts[at + PartField.MvX0], scale * parts[at + PartField.MvY0]],
    refPoc: parts[at + PartField.RefPoc0],
    refIndex: parts[at + PartField.RefIndex0],
  };
  const refFrame = refFrameOf(tables, motion.refPoc);
  if (refFrame !== undefined) motion.refFrame = refFrame;
  return motion;
}

function readTransform(tables: BlockTables, row: number): Transform {
  const { transforms, transformTypes, layout } = tables;
  const at = row * TransformField.Count;
  const transform: Transform = {
    x: transforms[at + TransformField.X],
    y: transforms[at + TransformField.Y],
    size: transforms[at + TransformField.Size],
    width: transforms[at + TransformField.Size],
    height: transformHeightOf(tables, row),
    coded: transforms[at + TransformField.Coded] !== 0,
  };
  if (transformTypes && transform.coded) transform.type = layout.transformTypes?.[transformTypes[row]];
  return transform;
}
