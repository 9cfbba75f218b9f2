// Reads the units of a layout. Tables that state none count in quarter samples and have blocks of 8x8 or more.

import type { BlockTables, BlockUnits, IntraMode, PictureLayout } from './block-tables.js';
import { TransformField } from './layout.js';

type Defaulted = 'minBlockSize' | 'vectorUnit' | 'qpRange' | 'intraModes' | 'mergeName' | 'qpName' | 'sliceName';

export function unitsOf({
  minBlockSize = 8,
  vectorUnit = 4,
  qpRange = [0, 51],
  intraModes = [],
  mergeName = 'Merge',
  qpName = 'QP',
  sliceName = 'slice',
}: Partial<BlockUnits>): Required<Pick<BlockUnits, Defaulted>> {
  return { minBlockSize, vectorUnit, qpRange, intraModes, mergeName, qpName, sliceName };
}

/** What turns a vector of the tables into the quarter samples of `Motion`. */
export function quartersPerUnit({ vectorUnit = 4 }: PictureLayout): number {
  return 4 / vectorUnit;
}

export function transformHeightOf({ transforms, transformHeights }: BlockTables, row: number): number {
  return transformHeights ? transformHeights[row] : transforms[row * TransformField.Count + TransformField.Size];
}

/** The place of a part's mode among the layout's `intraModes`. */
export function intraModeIndex(intraMode: number, partWidth: number, { intraModes, unitSize }: PictureLayout): number {
  return partWidth === unitSize ? (intraModes?.[intraMode]?.inWholeUnit ?? intraMode) : intraMode;
}

/** False for an entry that is only reached through another's `inWholeUnit`. */
export function hasOwnNumber(index: number, modes: IntraMode[]): boolean {
  return !modes.some(({ inWholeUnit }) => inWholeUnit === index);
}

/** How many samples of the picture one of its blocks' samples spans across: more than 1 with super-resolution. */
export function stretchOf({ codedWidth, upscaledWidth }: BlockTables): number {
  return upscaledWidth ? upscaledWidth / codedWidth : 1;
}

/** Where a column of the picture lies among its blocks. */
export function codedColumn(x: number, { codedWidth, upscaledWidth }: BlockTables): number {
  return upscaledWidth ? Math.floor((x * codedWidth) / upscaledWidth) : x;
}
