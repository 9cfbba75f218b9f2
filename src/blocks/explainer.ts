import type { BlockData } from './block-data.js';
import type { PictureLayout } from './block-tables.js';
import type { Explanation } from './explanation.js';
import type { Section } from './sections.js';

/** How the block at a luma position was derived; `undefined` outside the picture and where data was lost. */
export type Explain = (x: number, y: number) => Explanation | undefined;

/** What a codec gives so that its blocks can be explained. */
export interface Explainer {
  /** Opens the trace of one picture, whose rows only the codec understands. */
  read(blocks: BlockData, trace: Int16Array): Explain;
  /** What the inspector shows of an explanation. */
  sectionsOf(explanation: Explanation, layout: PictureLayout): Section[];
}
