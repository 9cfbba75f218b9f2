import type { Block, Motion } from './block-data.js';

export type Vector = [x: number, y: number];

export interface Square {
  x: number;
  y: number;
  size: number;
}

/** How the block at one position was derived, as recorded while it was decoded. Plain values throughout. */
export interface Explanation {
  /** The luma position asked for. */
  x: number;
  y: number;
  poc: number;
  /** With its transform tree and its bits. */
  block: Block;
  /** The nodes of the coding tree, from the coding tree unit or superblock down to the least square around the block. */
  path: Square[];
  /** In VP9 and AV1: how the last node that states a partition is cut. */
  cut?: Cut;
  /** In VP9 and AV1: what the block chooses besides what `block` tells. */
  choices?: BlockChoices;
  /** The standard's name for the way the block is cut into parts. */
  partition:
    | '2Nx2N'
    | '2NxN'
    | 'Nx2N'
    | 'NxN'
    | '2NxnU'
    | '2NxnD'
    | 'nLx2N'
    | 'nRx2N'
    | '16x16'
    | '16x8'
    | '8x16'
    | '8x8'
    | '4x4';
  /** Of a macroblock: the standard's name for its mb_type, and for the sub_mb_type of each quarter if it has those. */
  macroblockType?: string;
  subMacroblockTypes?: string[];
  /** One for each of `block.parts`. */
  parts: PartExplanation[];
  /** Which of them holds the position. */
  partIndex: number;
  qp: QpExplanation;
  /** What `block.bits` went on. */
  bitsByKind: BlockBits;
  /** Luma, then Cb and Cr if the block has them; in AV1 small blocks leave theirs to the last of them. Absent where the picture was only parsed. */
  samples?: BlockSamples[];
  /** The transform blocks that have levels, in decoding order. Absent where the picture was only parsed. */
  coefficients?: Coefficients[];
}

/** The partition that makes a block, or in VP9 the parts of an 8x8 block. */
export interface Cut {
  /** The standard's name, after `PARTITION_`. */
  type: 'NONE' | 'HORZ' | 'VERT' | 'SPLIT' | 'HORZ_A' | 'HORZ_B' | 'VERT_A' | 'VERT_B' | 'HORZ_4' | 'VERT_4';
  node: Square;
}

/** What a block of VP9 or AV1 chooses. An optional field is absent where it has no part. */
export interface BlockChoices {
  /** The skip flag, which an intra block may have too. */
  skipsResidual: boolean;
  /** One flag stands for the references, the mode and the skip flag. */
  skipMode?: boolean;
  segment?: number;
  /** The interpolation filters: `regular`, `smooth`, `sharp` or `bilinear`. */
  filters?: [horizontal: string, vertical: string];
  /** The name of the mode of filter intra, or of the intra half of an inter-intra block. */
  submode?: string;
  /** Which of the wedges, from 0 to 15. */
  wedge?: number;
  /** Whether the two predictions change places under a wedge or a difference mask. */
  invertsMask?: boolean;
  /** The intra mode of chroma, counted like luma's. */
  chroma?: { intraMode: number; angleDelta: number };
  /** Takes its place: the factors of luma's detail, in eighths. */
  chromaFromLuma?: [cb: number, cr: number];
  /** The colours of luma, Cb and Cr. A plane without a palette has none. */
  palettes?: number[][];
}

/** A block's bits by kind of syntax. They add up to its `bits`. */
export interface BlockBits {
  /** Splits into blocks and parts, and starting and ending a slice or a substream. */
  partition: number;
  /** Skip flags, segments, the kind of prediction or of macroblock, and intra modes with their palettes or vectors. */
  mode: number;
  /** Merging, references and vector differences; in VP9 and AV1 also the inter mode, its tools and its filters. */
  motion: number;
  /** The transform tree, QP deltas, levels, PCM samples and the indices into a palette. */
  residual: number;
  /** Loop filter parameters. The first block of a coding tree unit pays for them. */
  filters: number;
}

/** One plane of a block, row by row. A value is `null` where cropping takes the sample away. */
export interface BlockSamples {
  /** In samples of the plane; in a field, counting its lines. */
  width: number;
  height: number;
  /** From neighbouring samples, or from reference pictures. */
  prediction: (number | null)[];
  /** reconstruction − prediction, and so after clipping. */
  residual: (number | null)[];
  /** Before the loop filters. */
  reconstruction: (number | null)[];
}

/** The quantized levels of one transform block. */
export interface Coefficients {
  /** 0 for luma, 1 for Cb and 2 for Cr. */
  plane: number;
  /** Where the transform block starts within that plane's `BlockSamples`. */
  left: number;
  top: number;
  /** The columns and rows of `levels`. */
  width: number;
  height: number;
  /** These levels give the DC coefficients of all 4x4 blocks of the plane, by a transform of their own (H.264). */
  isDc: boolean;
  /** Row by row, from the lowest frequency, as they are before scaling. */
  levels: number[];
}

export interface PartExplanation {
  /** In a merged or skipped part. */
  merge?: MergeExplanation;
  /** One for each list whose vector is predicted, P skip included; empty in intra, merged and direct parts. */
  vectors: VectorExplanation[];
  /** In a direct part: of an experimental tool, or of H.264. */
  direct?: DirectExplanation | SpatialDirectExplanation | TemporalDirectExplanation;
  /** In an intra block copy. Its `refPoc` is the picture's own. */
  blockCopy?: VectorExplanation;
  traffic: Traffic;
}

export interface MergeExplanation {
  /** All that were considered, in order. Those with an `index` make up the merge list. */
  candidates: Candidate[];
  /** The entry taken. */
  index: number;
  /** The entry is bi-predicted, but the part is 8x4 or 4x8 and uses list 0 alone. */
  madeUniPredicted: boolean;
}

export interface DirectExplanation {
  method: 'copy' | 'enhanced' | 'acceleration' | 'pixel';
  /** With `enhanced`. */
  submode?: 'spatial' | 'projected' | 'blended';
  /** In a B picture: whether it predicts from list 0 (`forward`), from list 1, or from both. */
  direction?: 'both' | 'forward' | 'backward';
  /** What the part's motion was made from, at its top-left corner. */
  candidates: Candidate[];
  /** With `direct-runs`: the unit is number `index`, from 0, of `length` units that are sent as one. */
  run?: { index: number; length: number };
  /** With `direct-hypotheses`: the vector of the prediction that this one is averaged with. */
  hypothesis?: VectorExplanation & { method: 'coded' | 'spatial' };
}

/** The block at the same place in the first picture of list 1. */
export interface Collocated {
  position: { x: number; y: number };
  poc: number;
  /** `null` if it is intra. */
  mv: Vector | null;
  /** Whether its reference index is 0. */
  hasFirstReference: boolean;
  /** Set if only one of it and the part is coded in fields. Temporal direct then halves or doubles `mv[1]`. */
  verticalScale: 'frame-to-field' | 'field-to-frame' | null;
}

export interface SpatialDirectExplanation {
  method: 'spatial';
  /** The macroblock's neighbours A, B and C, and the collocated block. */
  candidates: Candidate[];
  /** The reference and the predictor of each list. The part's vector is the predictor, unless `isStill` stops it. */
  lists: VectorExplanation[];
  /** `null` where it could make no difference. */
  collocated: Collocated | null;
  /** colZeroFlag: the collocated block hardly moves, so each list whose reference index is 0 takes no motion. */
  isStill: boolean;
}

export interface TemporalDirectExplanation {
  method: 'temporal';
  /** The collocated block. */
  candidates: Candidate[];
  collocated: Collocated;
  /** In order count, the distances from the reference of list 0 to this picture and to the collocated one. */
  tb: number;
  td: number;
  /** About 256 · tb / td. The vector of list 0 is (scale · collocated + 128) >> 8; list 1 takes that − collocated. */
  scale: number;
}

/**
 * How H.264 finds the one predictor from the neighbours A (left), B (above) and C (above-right, or else above-left).
 * - `median`: of the three, in x and in y.
 * - `only-match`: one of them alone has the part's reference.
 * - `directional`: half of a macroblock prefers one of them, and that has the part's reference.
 * - `left-alone`: B and C are not available.
 * - `zero-at-border`, `zero-like-neighbour`: P skip, where A or B is not available, or stands still on reference 0.
 * - `unused`, `zero-without-reference`: spatial direct, where no neighbour uses this list, or either list.
 */
export type VectorRule =
  | 'median'
  | 'only-match'
  | 'directional'
  | 'left-alone'
  | 'zero-at-border'
  | 'zero-like-neighbour'
  | 'unused'
  | 'zero-without-reference';

export interface VectorExplanation {
  list: 0 | 1;
  refPoc: number;
  /** The part's `refIndex`; absent in HEVC. */
  refIndex?: number;
  /** In a macroblock: the rule that gives the predictor instead of a coded index. */
  rule?: VectorRule;
  /** In a stream with `merge=median` or `merge=zero`: which, and whether the part takes the predictor as it is. */
  merge?: { method: 'median' | 'zero'; isInferred: boolean };
  /**
   * All that were considered, in order. Those with an `index` are the predictors. VP9 and AV1 give only those, by rank,
   * and last the global or zero vector if the mode takes that.
   */
  candidates: Candidate[];
  /** The predictor taken. */
  index: number;
  /** predictor + difference = mv, in quarter luma samples, wrapping at 16 bits. */
  predictor: Vector;
  difference: Vector;
  mv: Vector;
}

export interface Candidate {
  source:
    | 'below-left'
    | 'left'
    | 'above-right'
    | 'above'
    | 'above-left'
    | 'collocated-corner'
    | 'collocated-centre'
    | 'collocated'
    | 'combined'
    | 'zero'
    // Those of VP9 and AV1: the picture's global motion, another part of the block, and a block copy's fixed offset.
    | 'global'
    | 'earlier-part'
    | 'default'
    // Those of the experimental tools. The last two are the collocated blocks of the two previous pictures.
    | 'along-top'
    | 'along-left'
    | 'median'
    | 'template'
    | 'previous'
    | 'before-previous';
  /**
   * - `listed`: it is in the list.
   * - `unavailable`: outside the picture, slice or tile, or not decoded yet; for the collocated corner, outside the
   *   picture or this row of coding tree units.
   * - `intra`: the block there has no motion.
   * - `same-unit`: it is the other part of this unit.
   * - `same-merge-region`: it lies in the region whose merge lists are built in parallel.
   * - `duplicate`: pruned, as equal to an earlier candidate.
   * - `unsuitable`: it refers to another picture and may not be scaled, or only one of the two pictures is long-term.
   * - `not-needed`: its place in the list was filled before its turn.
   * - `off`: the slice uses no temporal prediction, or the stream has `below-left=off`.
   * - `input`: it is in no list, but goes into a vector that is computed.
   * - `other-list`: the block there does not use this reference list.
   */
  status:
    | 'listed'
    | 'unavailable'
    | 'intra'
    | 'same-unit'
    | 'same-merge-region'
    | 'duplicate'
    | 'unsuitable'
    | 'not-needed'
    | 'off'
    | 'input'
    | 'other-list';
  /** Its place in the list, if it is listed. */
  index?: number;
  /** The luma position that was looked at, in this picture or the collocated one. */
  position?: { x: number; y: number };
  /** For a combined candidate: the entries that gave its list 0 and its list 1. */
  combines?: [number, number];
  /** In AV1, what ranks it: it grows with how much of the surroundings has this vector. */
  weight?: number;
  /** In VP9 and AV1: too few were found, and a second search took it from a block with any reference. */
  isExtra?: boolean;
  /** For a template match: the sum of absolute differences that it leaves. */
  sad?: number;
  l0?: CandidateMotion;
  l1?: CandidateMotion;
}

export interface CandidateMotion extends Motion {
  /** Present if the vector was stretched: it was `mv`, over `fromDistance` pictures, and now spans `toDistance`. */
  scaled?: { mv: Vector; fromDistance: number; toDistance: number };
}

/** In VP9 and AV1, `sliceQp` is the picture's quantizer index, a group is a superblock, and `previous` alone predicts. */
export interface QpExplanation {
  /** sliceQp = 26 + pictureOffset + sliceOffset */
  pictureOffset: number;
  sliceOffset: number;
  sliceQp: number;
  /** `null` where the QP cannot change within a slice. */
  group: Square | null;
  /** Set in the first group of a slice, a tile or a wavefront row, where `previous` is the slice QP. `segment` needs `qp-restart=segment`. */
  restart: 'slice' | 'tile' | 'wavefront' | 'segment' | null;
  /** With `qp-restart=none`, in the first group of a wavefront row: `previous` is the last QP of the row above. */
  followsRowAbove?: boolean;
  /** The QP of the last block before the group. */
  previous: number;
  /** `position` is `null` where the neighbour lies outside the coding tree unit, and `previous` stands in. */
  left: QpNeighbour;
  above: QpNeighbour;
  /** (left + above + 1) >> 1 */
  predicted: number;
  /** predicted + delta = qp */
  delta: number;
  /** What the stream codes. It differs from `delta` only where the sum wraps around the range of QPs. */
  codedDelta: number;
  /** In a macroblock, which is its own group and is predicted by `previous` alone: whether it sends a delta. */
  sendsDelta?: boolean;
  /** In VP9 and AV1: previous + superblockDelta + segmentDelta = qp, held within 0 to 255. */
  superblockDelta?: number;
  segmentDelta?: number;
  qp: number;
}

export interface QpNeighbour {
  qp: number;
  position: { x: number; y: number } | null;
}

/** Reference samples that predicting a part fetches. */
export interface Traffic {
  luma: number;
  /** Both planes together. */
  chroma: number;
  /** One for each list used. The sizes include what the filters need around the part; chroma is for one plane. */
  fetches: { list: 0 | 1; luma: Size; chroma: Size | null }[];
  /** What an experimental tool reads besides, at most. The sums above include it. `hypothesis` includes `carried`. */
  extra?: { tool: 'template' | 'carried' | 'hypothesis'; luma: number; chroma: number };
}

export interface Size {
  width: number;
  height: number;
}
