import type { BlockData } from '../blocks/block-data.js';
import type { PictureLayout } from '../blocks/block-tables.js';
import type { Explanation } from '../blocks/explanation.js';
import type { Section } from '../blocks/sections.js';
import type { PictureFormat } from './picture-format.js';

/** A `PictureTrace`, with the format of its samples. */
export interface Trace {
  format: PictureFormat;
  rows: Int16Array;
  prediction: Uint8Array<ArrayBuffer>;
  unfiltered: Uint8Array<ArrayBuffer>;
}

/** How the block at a luma position was derived; `undefined` outside the picture and where data was lost. */
export type Explain = (x: number, y: number) => Explanation | undefined;

/** What a codec gives so that its blocks can be explained. */
export interface Explainer {
  /** Opens the trace of one picture, whose rows only the codec understands. */
  read(blocks: BlockData, trace: Trace): Explain;
  /** What the inspector shows of an explanation. */
  sectionsOf(explanation: Explanation, layout: PictureLayout): Section[];
}
