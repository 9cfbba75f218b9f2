// Reads what the trace of an H.264 picture says about one macroblock.

import {
  AvcTraceKind,
  CollocatedField,
  MacroblockField,
  NeighbourField,
  PredictionField,
  Purpose,
  Rule,
} from '../../../core/avc/trace-layout.js';
import type { Block, BlockData, Motion, Part } from '../../../blocks/block-data.js';
import { lineStepOf, partIndexAt } from '../../../blocks/block-geometry.js';
import type { Explainer } from '../../../picture/explainer.js';
import type {
  Candidate,
  Collocated,
  Explanation,
  PartExplanation,
  QpExplanation,
  SpatialDirectExplanation,
  TemporalDirectExplanation,
  Vector,
  VectorExplanation,
  VectorRule,
} from '../../../blocks/explanation.js';
import { macroblockTypeName, subMacroblockTypeName } from './macroblock-types.js';
import { TraceField } from '../../../core/common/trace-row.js';
import { trafficOf } from '../../../blocks/traffic.js';
import { readTrace } from '../../explanations/trace.js';
import type { Derivation, TracedBlock, TraceRow } from '../../explanations/trace.js';
import { sectionsOf } from './sections.js';

type Point = Pick<Part, 'x' | 'y'>;

/** By `Rule`: its name, and which of the neighbours A, B and C it takes the vector of. */
const RULES: Record<Rule, [VectorRule, number?]> = {
  [Rule.Median]: ['median'],
  [Rule.OnlyA]: ['only-match', 0],
  [Rule.OnlyB]: ['only-match', 1],
  [Rule.OnlyC]: ['only-match', 2],
  [Rule.PreferredA]: ['directional', 0],
  [Rule.PreferredB]: ['directional', 1],
  [Rule.PreferredC]: ['directional', 2],
  [Rule.LoneA]: ['left-alone', 0],
  [Rule.ZeroAtBorder]: ['zero-at-border'],
  [Rule.ZeroLikeNeighbour]: ['zero-like-neighbour'],
  [Rule.Unused]: ['unused'],
  [Rule.ZeroWithoutReference]: ['zero-without-reference'],
};
const VERTICAL_SCALES = [null, 'frame-to-field', 'field-to-frame'] as const;
const NOT_AVAILABLE = -2;

export const explainer: Explainer = {
  read: (blocks, trace) => readTrace(blocks, trace, AvcTraceKind.Macroblock, explainMacroblock),
  sectionsOf,
};

function explainMacroblock({ blocks, block, unit, rows, position }: TracedBlock): Derivation {
  const sliceType = unit[MacroblockField.SliceType];
  const macroblockType = macroblockTypeName(sliceType, unit[MacroblockField.MbType]);
  const subTypes = unit.subarray(MacroblockField.SubMbType, MacroblockField.SubMbType + 4);
  const partIndex = partIndexAt(block, position.x, position.y);
  const hasQuarters = /^._8x8/.test(macroblockType);
  const [{ width, height }] = hasQuarters ? [{ width: 8, height: 8 }] : block.parts;
  return {
    partition: `${width}x${height}` as Explanation['partition'],
    macroblockType,
    ...(hasQuarters && { subMacroblockTypes: Array.from(subTypes, (type) => subMacroblockTypeName(sliceType, type)) }),
    parts: block.parts.map((part, index) =>
      new PartReader(blocks, block, part, rows, index === partIndex ? position : part).explain(),
    ),
    qp: explainQp(unit, block),
  };
}

class PartReader {
  /** Those whose area holds the position. A direct part may span several collocated blocks. */
  readonly #rows: TraceRow[];

  constructor(
    private readonly blocks: BlockData,
    private readonly block: Block,
    private readonly part: Part,
    rows: TraceRow[],
    position: Point,
  ) {
    this.#rows = rows.filter((row) => {
      const [x, y] = [position.x - row[TraceField.OwnerX], position.y - row[TraceField.OwnerY]];
      return x >= 0 && y >= 0 && x < row[PredictionField.Width] && y < row[PredictionField.Height] * lineStepOf(block);
    });
  }

  explain(): PartExplanation {
    const { part } = this;
    const traffic = trafficOf(part, this.blocks.tables.layout);
    const predictions = this.#rows.filter(
      (row) =>
        row[TraceField.Kind] === AvcTraceKind.Prediction &&
        (row[PredictionField.Purpose] === Purpose.SpatialDirect) === Boolean(part.direct),
    );
    const vectors = predictions.map((row) => this.#readPrediction(row));
    const collocated = this.#rows.find((row) => row[TraceField.Kind] === AvcTraceKind.Collocated);
    if (!part.direct) return { vectors, traffic };
    const direct = part.direct === 'temporal' ? this.#temporal(collocated!) : this.#spatial(vectors, collocated);
    return { vectors: [], direct, traffic };
  }

  /** 8.4.1.3 */
  #readPrediction(row: TraceRow): VectorExplanation {
    const list = row[PredictionField.List] as 0 | 1;
    const name = `l${list}` as const;
    const [rule, taken] = RULES[row[PredictionField.Rule] as Rule];
    const predictor = vectorAt(row, PredictionField.PredictorX);
    const own: Motion = this.part[name] ?? { mv: [0, 0], refPoc: 0, refIndex: -1 };
    const candidates = [0, 1, 2].map((neighbour) => this.#readNeighbour(row, neighbour, name));
    if (taken !== undefined && candidates[taken][name])
      Object.assign(candidates[taken], { status: 'listed', index: 0 });
    else if (rule !== 'unused') {
      candidates.push({
        source: rule === 'median' ? 'median' : 'zero',
        status: 'listed',
        index: 0,
        [name]: { ...own, mv: predictor },
      });
    }
    const difference = vectorAt(row, PredictionField.DifferenceX);
    const { refPoc, refIndex, mv } = own;
    return { list, refPoc, refIndex, rule, candidates, index: 0, predictor, difference, mv };
  }

  /** Also between frame and field macroblocks (6.4.12.2), a neighbour holds the nearest sample of the block's lines. */
  #readNeighbour(row: TraceRow, neighbour: number, name: 'l0' | 'l1'): Candidate {
    const [x, y] = [row[TraceField.OwnerX], row[TraceField.OwnerY]];
    const above = y - lineStepOf(this.block);
    const places: [Candidate['source'], number, number][] = [
      ['left', x - 1, y],
      ['above', x, above],
      row[PredictionField.UsesAboveLeft]
        ? ['above-left', x - 1, above]
        : ['above-right', x + row[PredictionField.Width], above],
    ];
    const [source, atX, atY] = places[neighbour];
    const place = { source, position: { x: atX, y: atY } };
    const fields = row.subarray(PredictionField.Neighbours + neighbour * NeighbourField.Count);
    const refIndex = fields[NeighbourField.RefIndex];
    const other = this.blocks.blockAt(atX, atY);
    if (refIndex === NOT_AVAILABLE || !other) return { ...place, status: 'unavailable' };
    const motion = other.parts[partIndexAt(other, atX, atY)][name];
    if (refIndex < 0 || !motion) return { ...place, status: other.mode === 'intra' ? 'intra' : 'other-list' };
    return {
      ...place,
      status: 'input',
      [name]: { mv: vectorAt(fields, NeighbourField.MvX), refPoc: motion.refPoc, refIndex },
    };
  }

  /** 8.4.1.2.2 */
  #spatial(lists: VectorExplanation[], row: TraceRow | undefined): SpatialDirectExplanation {
    const neighbours = lists[0].candidates.slice(0, 3).map(({ source, position, status }, at): Candidate => {
      const [{ l0 }, { l1 }] = lists.map(({ candidates }) => candidates[at]);
      return { source, position, status: l0 || l1 ? 'input' : status, ...(l0 && { l0 }), ...(l1 && { l1 }) };
    });
    const collocated = row ? this.#readCollocated(row) : null;
    return {
      method: 'spatial',
      candidates: [...neighbours, ...(collocated ? [candidateOf(collocated)] : [])],
      lists,
      collocated,
      isStill: Boolean(row?.[CollocatedField.IsStill]),
    };
  }

  /** 8.4.1.2.3 */
  #temporal(row: TraceRow): TemporalDirectExplanation {
    const collocated = this.#readCollocated(row);
    return {
      method: 'temporal',
      candidates: [candidateOf(collocated)],
      collocated,
      tb: row[CollocatedField.Tb],
      td: row[CollocatedField.Td],
      scale: row[CollocatedField.Scale],
    };
  }

  #readCollocated(row: TraceRow): Collocated {
    const { poc, fieldPocs } = this.blocks.tables;
    const { field } = this.block;
    return {
      position: { x: row[CollocatedField.X], y: row[CollocatedField.Y] },
      poc: (field && fieldPocs ? fieldPocs[Number(field === 'bottom')] : poc) - row[CollocatedField.Distance],
      mv: row[CollocatedField.IsIntra] ? null : vectorAt(row, CollocatedField.MvX),
      hasFirstReference: row[CollocatedField.HasFirstReference] !== 0,
      verticalScale: VERTICAL_SCALES[row[CollocatedField.VerticalScale]],
    };
  }
}

function vectorAt(row: TraceRow, at: number): Vector {
  return [row[at], row[at + 1]];
}

function candidateOf({ position, mv }: Collocated): Candidate {
  return { source: 'collocated', status: mv ? 'input' : 'intra', position };
}

/** 7.4.5: the QP of the macroblock before predicts it, and no neighbour is asked. */
function explainQp(unit: TraceRow, { x, y, width, qp }: Block): QpExplanation {
  const sliceQp = unit[MacroblockField.SliceQp];
  const pictureOffset = unit[MacroblockField.PictureQpOffset];
  const predicted = unit[MacroblockField.PredictedQp];
  return {
    pictureOffset,
    sliceOffset: sliceQp - 26 - pictureOffset,
    sliceQp,
    group: { x, y, size: width },
    restart: unit[MacroblockField.StartsSlice] ? 'slice' : null,
    previous: predicted,
    left: { qp: predicted, position: null },
    above: { qp: predicted, position: null },
    predicted,
    delta: qp - predicted,
    codedDelta: unit[MacroblockField.QpDelta],
    sendsDelta: unit[MacroblockField.HasQpDelta] !== 0,
    qp,
  };
}
