/** How a picture is cut up above its blocks, in luma samples. */
export interface PictureLayout {
  /** The side of a coding tree unit or macroblock. */
  unitSize: number;
  /** The units are macroblocks, with the intra modes and the motion prediction of H.264, and no coding trees. */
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
}

/** An entry of a reference picture list, in a stream whose macroblocks may code single fields. */
export interface ListedFrame {
  /** The order count of the frame, also if the entry is one of its fields. */
  poc: number;
  /** Which field, in the lists of a field picture. */
  field?: 'top' | 'bottom';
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
  type: 'I' | 'P' | 'B';
  /** In microseconds. */
  timestamp: number;
  codedWidth: number;
  codedHeight: number;
  layout: PictureLayout;
  /** The size of the picture's slice data in bits. */
  sliceDataBits: number;
  /** Rows of `BlockField`, in decoding order. */
  blocks: Int32Array<ArrayBuffer>;
  /** Rows of `PartField`. */
  parts: Int32Array<ArrayBuffer>;
  /** Rows of `TransformField`. */
  transforms: Int32Array<ArrayBuffer>;
}
