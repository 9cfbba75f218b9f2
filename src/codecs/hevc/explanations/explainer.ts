// Reads what the trace of an HEVC picture says about one coding unit.

import type { Block, BlockData, Part } from '../../../blocks/block-data.js';
import type { Explainer } from '../../../picture/explainer.js';
import type {
  Candidate,
  CandidateMotion,
  DirectExplanation,
  PartExplanation,
  QpExplanation,
  Vector,
  VectorExplanation,
} from '../../../blocks/explanation.js';
import { trafficOf } from '../../../blocks/traffic.js';
import { TraceField } from '../../../core/common/trace-row.js';
import {
  CandidateField,
  MotionField,
  QpRestart,
  Source,
  Status,
  TraceKind,
  UnitField,
} from '../../../core/hevc/trace-layout.js';
import { readTrace } from '../../explanations/trace.js';
import type { Derivation, TracedBlock, TraceRow } from '../../explanations/trace.js';
import { sectionsOf } from './sections.js';

// By the enums of trace-layout.ts and the standard's PartMode.
const PARTITIONS = ['2Nx2N', '2NxN', 'Nx2N', 'NxN', '2NxnU', '2NxnD', 'nLx2N', 'nRx2N'] as const;
const RESTARTS = [null, 'slice', 'tile', 'wavefront', 'segment', null] as const;
const DIRECT_METHODS = ['copy', 'enhanced', 'acceleration', 'pixel'] as const;
const SUBMODES = ['spatial', 'projected', 'blended'] as const;
const DIRECT_B_METHODS = ['copy', 'pixel'] as const;
const DIRECTIONS = ['both', 'forward', 'backward'] as const;
const HYPOTHESES = ['coded', 'spatial'] as const;
const MERGE_METHODS = [null, 'median', 'zero'] as const;
const SOURCES: Candidate['source'][] = [
  'below-left',
  'left',
  'above-right',
  'above',
  'above-left',
  'collocated-corner',
  'collocated-centre',
  'combined',
  'zero',
  'along-top',
  'along-left',
  'median',
  'template',
  'previous',
  'before-previous',
  'collocated',
];
const STATUSES: Candidate['status'][] = [
  'listed',
  'unavailable',
  'intra',
  'same-unit',
  'same-merge-region',
  'duplicate',
  'unsuitable',
  'not-needed',
  'off',
  'input',
];

export const explainer: Explainer = {
  read: (blocks, trace) => readTrace(blocks, trace, TraceKind.Unit, explainUnit),
  sectionsOf,
};

function explainUnit({ blocks, block, unit, rows }: TracedBlock): Derivation {
  return {
    partition: PARTITIONS[unit[UnitField.PartMode]],
    parts: block.parts.map((part) => explainPart(blocks, part, rows)),
    qp: explainQp(unit, block),
  };
}

function explainPart(blocks: BlockData, part: Part, rows: TraceRow[]): PartExplanation {
  const explanation: PartExplanation = { vectors: [], traffic: trafficOf(part, blocks.tables.layout) };
  let candidates: Candidate[] = [];
  let direct: DirectExplanation | undefined;
  for (const row of rows) {
    if (row[TraceField.OwnerX] !== part.x || row[TraceField.OwnerY] !== part.y) continue;
    if (row[TraceField.Kind] === TraceKind.Candidate) {
      candidates.push(readCandidate(row, blocks.poc));
      continue;
    }
    const index = row[CandidateField.Index];
    const list = row[CandidateField.List] as -1 | 0 | 1;
    if (row[TraceField.Kind] === TraceKind.Direct) {
      explanation.direct = direct = readDirect(row, candidates);
    } else if (direct) {
      direct.hypothesis = readHypothesis(row, candidates, blocks.poc);
    } else if (list === -1) {
      explanation.merge = { candidates, index, madeUniPredicted: row[CandidateField.Status] === Status.MadeUni };
    } else {
      const name = list === 0 ? 'l0' : 'l1';
      const { mv, refPoc } = part[name]!;
      const predictor = candidates.find((candidate) => candidate.index === index)![name]!.mv;
      const vector: VectorExplanation = {
        list,
        refPoc,
        candidates,
        index,
        predictor,
        difference: vectorIn(row, 0),
        mv,
      };
      const method = MERGE_METHODS[row[CandidateField.Source]];
      if (method) vector.merge = { method, isInferred: row[CandidateField.X] !== 0 };
      explanation.vectors.push(vector);
    }
    candidates = [];
  }
  return explanation;
}

function vectorIn(row: TraceRow, list: number): Vector {
  const [x, y] = row.subarray(CandidateField.Motion + list * MotionField.Count + MotionField.MvX);
  return [x, y];
}

function readDirect(row: TraceRow, candidates: Candidate[]): DirectExplanation {
  const isB = row[CandidateField.List] === 1;
  const method = (isB ? DIRECT_B_METHODS : DIRECT_METHODS)[row[CandidateField.Source] - 1];
  const submode = row[CandidateField.Index];
  const [index, length] = row.subarray(CandidateField.X);
  return {
    method,
    ...(method === 'enhanced' && { submode: SUBMODES[submode] }),
    ...(isB && { direction: DIRECTIONS[submode] }),
    candidates,
    ...(length > 0 && { run: { index, length } }),
  };
}

function readHypothesis(row: TraceRow, candidates: Candidate[], poc: number): DirectExplanation['hypothesis'] {
  const [difference, mv] = [vectorIn(row, 0), vectorIn(row, 1)];
  return {
    method: HYPOTHESES[row[CandidateField.Source] - 1],
    list: 0,
    refPoc: poc - row[CandidateField.Motion + MotionField.Count + MotionField.Distance],
    candidates,
    index: 0,
    predictor: candidates.at(-1)?.l0?.mv ?? mv,
    difference,
    mv,
  };
}

function readCandidate(row: TraceRow, poc: number): Candidate {
  const source = row[CandidateField.Source];
  const candidate: Candidate = { source: SOURCES[source], status: STATUSES[row[CandidateField.Status]] };
  const [x, y] = row.subarray(CandidateField.X);
  if (row[CandidateField.Index] >= 0) candidate.index = row[CandidateField.Index];
  if (source === Source.Combined) candidate.combines = [x, y];
  else if (source === Source.Template) candidate.sad = x + (y << 15);
  else if (source !== Source.Zero && source !== Source.Median) candidate.position = { x, y };
  for (const [list, name] of (['l0', 'l1'] as const).entries()) {
    const motion = readMotion(row.subarray(CandidateField.Motion + list * MotionField.Count), poc);
    if (motion) candidate[name] = motion;
  }
  return candidate;
}

function readMotion(fields: TraceRow, poc: number): CandidateMotion | undefined {
  if (fields[MotionField.RefIndex] < 0) return undefined;
  const toDistance = fields[MotionField.Distance];
  const fromDistance = fields[MotionField.FromDistance];
  const motion: CandidateMotion = {
    mv: [fields[MotionField.MvX], fields[MotionField.MvY]],
    refPoc: poc - toDistance,
    refIndex: fields[MotionField.RefIndex],
  };
  if (fromDistance !== 0) {
    motion.scaled = { mv: [fields[MotionField.FromMvX], fields[MotionField.FromMvY]], fromDistance, toDistance };
  }
  return motion;
}

function explainQp(unit: TraceRow, { qp }: Block): QpExplanation {
  const sliceQp = unit[UnitField.SliceQp];
  const pictureOffset = unit[UnitField.PictureQpOffset];
  const [size, x, y] = unit.subarray(UnitField.GroupSize);
  const predicted = unit[UnitField.PredictedQp];
  const codedDelta = unit[UnitField.QpDelta];
  const wraps = Math.round((qp - predicted - codedDelta) / unit[UnitField.QpRange]);
  return {
    pictureOffset,
    sliceOffset: sliceQp - 26 - pictureOffset,
    sliceQp,
    group: size === 0 ? null : { x, y, size },
    restart: RESTARTS[unit[UnitField.Restart]],
    ...(unit[UnitField.Restart] === QpRestart.RowAbove && { followsRowAbove: true }),
    previous: unit[UnitField.PreviousQp],
    left: { qp: unit[UnitField.LeftQp], position: unit[UnitField.HasLeft] ? { x: x - 1, y } : null },
    above: { qp: unit[UnitField.AboveQp], position: unit[UnitField.HasAbove] ? { x, y: y - 1 } : null },
    predicted,
    delta: codedDelta + wraps * unit[UnitField.QpRange] || 0,
    codedDelta,
    qp,
  };
}
