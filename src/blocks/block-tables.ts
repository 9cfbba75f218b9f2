/** What the number of an intra prediction mode means. */
export interface IntraMode {
  /** Several modes may share one, such as `angular`. */
  name: string;
  /** From a sample towards the neighbours that it copies, unless it takes a plane through them or their mean. */
  source: [x: number, y: number] | 'plane' | 'mean';
  /** In a part that is as wide as a unit, this number stands for that entry of the list instead. */
  inWholeUnit?: number;
}

/** A way in which an inter part gets its vectors. */
export interface InterMode {
  /** The standard's, such as `NEARESTMV`. */
  name: string;
  /** Whether a difference is coded for any of its vectors. */
  sendsVector: boolean;
}

/** What the numbers in a codec's block data mean. */
export interface BlockUnits {
  /** The codec's name, such as `hevc` or `avc`. */
  codec: string;
  /** The shortest side that a block can have, in luma samples: a power of two. Parts and transforms may be smaller. */
  minBlockSize: number;
  /** The tables count vectors in 1 / `vectorUnit` luma samples: a power of two, up to 64. */
  vectorUnit: number;
  /** The lowest and the highest QP that a block can have. */
  qpRange: [min: number, max: number];
  /** By the number in `intraMode`. */
  intraModes: IntraMode[];
  /** What the codec calls taking over motion without a vector, if not `Merge`. */
  mergeName?: string;
  /** What it calls a block's `qp`, if not `QP`. */
  qpName?: string;
  /** What a block's `slice` counts, if not `slice`. */
  sliceName?: string;
  /** By `refIndex`, where that means the same in both lists. */
  referenceNames?: string[];
  /** The degrees by which each step of a part's `angleDelta` turns its direction. */
  angleStep?: number;
  /** What `predictions` counts in. */
  interModes?: InterMode[];
  /** What `transformTypes` counts in: the transform of the columns and that of the rows, such as `ADST_DCT`. */
  transformTypes?: string[];
  /** Which of these the codec has. `masks` stands for the other ways to blend two predictions than their average. */
  codingTools?: ('compound' | 'masks' | 'motion-mode' | 'palette' | 'cdef' | 'restoration' | 'film-grain')[];
}

/** How a picture is cut up above its blocks, in luma samples. Every decoder states the units; stored tables may not. */
export interface PictureLayout extends Partial<BlockUnits> {
  /** The side of a coding tree unit or macroblock. */
  unitSize: number;
  /** Set in H.264. `codec` and the other units say more. */
  macroblocks?: boolean;
  /** Macroblocks may code single fields. */
  interlaced?: boolean;
  /** Where the second and later tile columns and rows start. */
  tileColumns: number[];
  tileRows: number[];
  /** Each row of units is a wavefront row. */
  wavefronts: boolean;
  /** How many bits luma positions shift right to become chroma positions; `null` without chroma. */
  chromaShift: { x: number; y: number } | null;
  /** The lengths of the interpolation filters. */
  lumaTaps: number;
  chromaTaps: number;
  /** Their length along a side of 4 samples or less, if it is another. */
  narrowTaps?: number;
  /** By `refIndex`: each reference's size over the picture's coded size. Absent if they are all the same. */
  referenceScales?: [x: number, y: number][];
  /**
   * The area that a part with the `template` tool searches: how deep, and how much longer than the part's side.
   * @internal
   */
  templateSearch?: { depth: number; overhang: number };
}

/** An entry of a reference picture list, in a stream whose macroblocks may code single fields. */
export interface ListedFrame {
  /** The order count of the frame, also if the entry is one of its fields. */
  poc: number;
  /** Which field, in the lists of a field picture. */
  field?: 'top' | 'bottom';
}

/** A picture that the parts of another may be predicted from. */
export interface ReferencedPicture {
  /** The `refPoc` of those parts. A frame has an entry for each of its fields. */
  poc: number;
  /** In microseconds. It is negative if the picture is lost or never shown. */
  timestamp: number;
  /** The `refFrame` of those parts. `MvVideoDecoder` leaves it out, as it does not see the chunks to come. */
  index?: number;
}

/** The luma samples before loop filtering, minus their prediction. It is cropped as the picture is. */
export interface Residual {
  /** Row by row, without padding. */
  data: Int16Array<ArrayBuffer>;
  width: number;
  height: number;
}

/** One picture's block data as plain values, which can be posted to a worker and uploaded to the GPU as they are. */
export interface BlockTables {
  /** The picture's position in display order, from 0. */
  index: number;
  poc: number;
  /** The order counts of the top and the bottom field, from which field macroblocks measure their references. */
  fieldPocs?: [top: number, bottom: number];
  /** By slice, list and reference index, if the layout is `interlaced`. */
  referenceLists?: ListedFrame[][][];
  /** Absent in tables that were stored without them. */
  references?: ReferencedPicture[];
  type: 'I' | 'P' | 'B';
  /** In microseconds. */
  timestamp: number;
  codedWidth: number;
  codedHeight: number;
  /** With super-resolution: the picture's width, to which the `codedWidth` of the blocks is stretched. */
  upscaledWidth?: number;
  layout: PictureLayout;
  /** The size of the picture's slice data in bits. */
  sliceDataBits: number;
  /** Rows of `BlockField`, in decoding order. */
  blocks: Int32Array<ArrayBuffer>;
  /** Rows of `PartField`. */
  parts: Int32Array<ArrayBuffer>;
  /** Rows of `TransformField`. */
  transforms: Int32Array<ArrayBuffer>;
  /** One more column of `transforms`: the height of each row. Without it they are all square. */
  transformHeights?: Int32Array<ArrayBuffer>;
  /** One more column of `transforms`: a place among the layout's `transformTypes`. It counts only in coded rows. */
  transformTypes?: Int32Array<ArrayBuffer>;
  /** One more column of `parts`, whose bits are `PredictionField`s. */
  predictions?: Int32Array<ArrayBuffer>;
  /** One more column of `blocks`: 16 times CDEF's primary strength for luma, plus its secondary one. */
  cdefStrengths?: Int32Array<ArrayBuffer>;
  /** Rows of `RestorationField`, for luma. */
  restorationUnits?: Int32Array<ArrayBuffer>;
  /** From `readBlocks` with `residual: true`. */
  residual?: Residual;
}
