// Reads what the trace of a VP9 or AV1 picture says about one block.

import type { Block, BlockData, Part } from '../../../blocks/block-data.js';
import { insideOf } from '../../../blocks/block-geometry.js';
import type { PictureLayout } from '../../../blocks/block-tables.js';
import type {
  BlockChoices,
  Candidate,
  Cut,
  Explanation,
  PartExplanation,
  QpExplanation,
  Vector,
} from '../../../blocks/explanation.js';
import { trafficOf } from '../../../blocks/traffic.js';
import { quartersPerUnit } from '../../../blocks/units.js';
import { TraceField } from '../../../core/common/trace-row.js';
import {
  CandidateField,
  Origin,
  PaletteField,
  TraceKind,
  UnitField,
  UnitFlag,
  VectorField,
} from '../../../core/superblock/trace-layout.js';
import type { Explainer } from '../../../picture/explainer.js';
import { readTrace } from '../../explanations/trace.js';
import type { Derivation, TracedBlock, TraceRow } from '../../explanations/trace.js';
import { sectionsOf } from './sections.js';

/** In the order of AV1's partition types, of which VP9 has the first four. */
const CUTS: Cut['type'][] = [
  'NONE',
  'HORZ',
  'VERT',
  'SPLIT',
  'HORZ_A',
  'HORZ_B',
  'VERT_A',
  'VERT_B',
  'HORZ_4',
  'VERT_4',
];
const FILTERS = ['regular', 'smooth', 'sharp', 'bilinear'] as const;
const FILTER_INTRA_MODES = ['DC', 'vertical', 'horizontal', '157°', 'Paeth'];
const INTER_INTRA_MODES = ['DC', 'vertical', 'horizontal', 'smooth'];
const SOURCES: Partial<Record<Origin, Candidate['source']>> = {
  [Origin.Temporal]: 'collocated',
  [Origin.Global]: 'global',
  [Origin.Zero]: 'zero',
  [Origin.Part]: 'earlier-part',
  [Origin.Combined]: 'combined',
  [Origin.Default]: 'default',
};
const LISTS = ['l0', 'l1'] as const;
const FIRST_CANDIDATE = 3;
/** What the released fields of a `QpExplanation` count from. */
const QP_OFFSET = 26;

export const explainer: Explainer = {
  read: (blocks, trace) => readTrace(blocks, trace, TraceKind.Unit, explainBlock),
  sectionsOf,
};

function explainBlock(traced: TracedBlock): Derivation {
  const { blocks, block, unit, rows } = traced;
  return {
    partition: partitionOf(block),
    cut: cutOf(block, CUTS[unit[UnitField.Cut]]),
    choices: choicesOf(traced),
    parts: block.parts.map((part) => explainPart(blocks, block, part, rows)),
    qp: explainQp(unit, block, blocks.tables.layout),
  };
}

function partitionOf({ width, height, parts: [part] }: Block): Explanation['partition'] {
  return `${part.width < width ? 'N' : '2N'}x${part.height < height ? 'N' : '2N'}`;
}

/** A square comes of a node of its own size only where that is not cut, or is cut into parts. */
function cutOf({ x, y, width, height, parts }: Block, type: Cut['type']): Cut {
  const isQuarter = width === height && type !== 'NONE' && parts.length === 1;
  const size = Math.max(width, height) * (isQuarter ? 2 : 1);
  return { type, node: { x: x & -size, y: y & -size, size } };
}

function choicesOf({ blocks, block, unit, rows }: TracedBlock): BlockChoices {
  const [part] = block.parts;
  const flags = unit[UnitField.Flags];
  const choices: BlockChoices = { skipsResidual: (flags & UnitFlag.Skip) !== 0 };
  if (unit[UnitField.Segment] >= 0) choices.segment = unit[UnitField.Segment];
  if (flags & UnitFlag.SkipMode) choices.skipMode = true;
  if (part.l0) choices.filters = [FILTERS[unit[UnitField.HorizontalFilter]], FILTERS[unit[UnitField.VerticalFilter]]];
  if (part.intraTool === 'filter') choices.submode = FILTER_INTRA_MODES[unit[UnitField.Submode]];
  if (part.compound?.startsWith('inter-intra')) choices.submode = INTER_INTRA_MODES[unit[UnitField.Submode]];
  if (part.compound?.endsWith('wedge')) choices.wedge = unit[UnitField.WedgeIndex];
  if (part.compound === 'wedge' || part.compound === 'difference') choices.invertsMask = unit[UnitField.MaskSign] !== 0;

  const mode = unit[UnitField.ChromaMode];
  if (mode >= (blocks.tables.layout.intraModes?.length ?? 0)) {
    choices.chromaFromLuma = [unit[UnitField.CbAlpha], unit[UnitField.CrAlpha]];
  } else if (mode >= 0) choices.chroma = { intraMode: mode, angleDelta: unit[UnitField.ChromaAngleDelta] };

  const palettes: number[][] = [[], [], []];
  for (const row of rows.filter((each) => each[TraceField.Kind] === TraceKind.Palette)) {
    palettes[row[PaletteField.Plane]] = [...row.subarray(PaletteField.Colors).subarray(0, row[PaletteField.Size])];
  }
  return part.palette ? { ...choices, palettes } : choices;
}

function explainPart({ tables }: BlockData, block: Block, part: Part, rows: TraceRow[]): PartExplanation {
  const scale = quartersPerUnit(tables.layout);
  const vectorAt = (row: TraceRow, field: number): Vector => [scale * row[field], scale * row[field + 1]];
  const explanation: PartExplanation = { vectors: [], traffic: trafficOf(insideOf(part, tables), tables.layout) };
  let entries: TraceRow[] = [];
  let isListDone = false;
  /** Which vector of an entry is next: a list may serve one prediction, or hold pairs for both. */
  let side = 0;
  for (const row of rows) {
    if (row[TraceField.OwnerX] !== part.x || row[TraceField.OwnerY] !== part.y) continue;
    if (row[TraceField.Kind] === TraceKind.Candidates) {
      if (isListDone) [entries, isListDone, side] = [[], false, 0];
      entries.push(...entriesIn(row));
    } else if (row[TraceField.Kind] === TraceKind.Vector) {
      const list = row[VectorField.List] as 0 | 1;
      const motion = part[LISTS[list]];
      const { refPoc, refIndex } = motion ?? { refPoc: tables.poc, refIndex: 0 };
      const offered = entries.map((entry) => vectorAt(entry, CandidateField.Vectors + 2 * side));
      const candidates = entries.map((entry, index) => ({
        ...readCandidate(entry, block),
        index,
        [LISTS[list]]: { mv: offered[index], refPoc, refIndex },
      }));
      const index = row[VectorField.Index];
      const [predictor, difference] = [offered[index], vectorAt(row, VectorField.DifferenceX)];
      const mv: Vector = motion?.mv ?? [predictor[0] + difference[0], predictor[1] + difference[1]];
      const vector = { list, refPoc, candidates, index, predictor, difference, mv };
      if (motion) explanation.vectors.push({ ...vector, refIndex });
      else explanation.blockCopy = vector;
      [isListDone, side] = [true, side + 1];
    }
  }
  return explanation;
}

function entriesIn(row: TraceRow): TraceRow[] {
  const entries = [0, 1, 2].map((at) => row.subarray(FIRST_CANDIDATE + at * CandidateField.Count));
  return entries.filter((entry) => entry[CandidateField.Origin] !== Origin.None);
}

function readCandidate(entry: TraceRow, block: Block): Candidate {
  const [packed, x, y] = entry;
  const origin: Origin = packed & (Origin.Extra - 1);
  const weight = (packed & 0xffff) >> 4;
  const hasPlace = origin === Origin.Neighbour || origin === Origin.Temporal || origin === Origin.Part;
  return {
    source: SOURCES[origin] ?? sideOf(x, y, block),
    status: 'listed',
    ...(hasPlace && { position: { x, y } }),
    ...(weight > 0 && { weight }),
    ...(packed & Origin.Extra ? { isExtra: true } : undefined),
  };
}

function sideOf(x: number, y: number, block: Block): Candidate['source'] {
  if (y >= block.y) return y < block.y + block.height ? 'left' : 'below-left';
  return x < block.x ? 'above-left' : x < block.x + block.width ? 'above' : 'above-right';
}

function explainQp(unit: TraceRow, { x, y, qp }: Block, { unitSize: size }: PictureLayout): QpExplanation {
  const [base, previous, current] = unit.subarray(UnitField.BaseQIndex);
  const flags = unit[UnitField.Flags];
  const hasDeltas = (flags & UnitFlag.HasDeltaQ) !== 0;
  return {
    pictureOffset: base - QP_OFFSET,
    sliceOffset: 0,
    sliceQp: base,
    group: hasDeltas ? { x: x & -size, y: y & -size, size } : null,
    restart: hasDeltas && flags & UnitFlag.InFirstSuperblock ? 'tile' : null,
    previous,
    left: { qp: previous, position: null },
    above: { qp: previous, position: null },
    predicted: previous,
    delta: qp - previous,
    codedDelta: qp - previous,
    superblockDelta: current - previous,
    segmentDelta: unit[UnitField.SegmentDelta],
    qp,
  };
}
