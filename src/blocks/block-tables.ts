/** One picture's block data as plain values, which can be posted to a worker and uploaded to the GPU as they are. */
export interface BlockTables {
  /** The picture's position in display order, from 0. */
  index: number;
  poc: number;
  type: 'I' | 'P' | 'B';
  /** In microseconds. */
  timestamp: number;
  codedWidth: number;
  codedHeight: number;
  /** Rows of `BlockField`, in decoding order. */
  blocks: Int32Array<ArrayBuffer>;
  /** Rows of `PartField`. */
  parts: Int32Array<ArrayBuffer>;
  /** Rows of `TransformField`. */
  transforms: Int32Array<ArrayBuffer>;
}
