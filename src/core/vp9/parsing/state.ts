// What parsing keeps while it runs, and how it lays out its memory.

import { PARSING_SCRATCH, PARSING_TABLES } from '../memory-map';
import { PROBABILITY_COUNT } from '../probability-layout';
import { Block } from '../records';
import { Thread } from '../state';
import { BLOCK_BYTES, NODE_BYTES } from '../structures';
import { BlockSize, InterpolationFilter, Mode, RefFrame } from '../symbols';

/** A record that stands for a neighbour that is not available. */
export const NO_BLOCK: usize = PARSING_TABLES;
/** inv_map_table */
export const DIFFERENCES: usize = NO_BLOCK + BLOCK_BYTES;
export const SCANS: usize = DIFFERENCES + 256;

/** They follow the frame's own probabilities, and are not saved. */
export const KEY_PARTITION_PROBS: i32 = PROBABILITY_COUNT;
const NODES: usize = PARSING_SCRATCH;
/** From the nodes of a kind of transform to its TokenCache, by the place of a level. That spares a register. */
export const TO_TOKEN_CACHE: usize = 17 * 1024;
/** `Parser.aboveFlags` of each column of superblocks. */
export const ABOVE_FLAGS: usize = NODES + 2 * TO_TOKEN_CACHE;

export class Parser {
  /** Of the tile. */
  static firstColumn: i32 = 0;
  static endColumn: i32 = 0;
  static nextBlock: usize = 0;
  static nextDetail: usize = 0;
  /** The neighbours of the block's first corner, or `NO_BLOCK`. */
  static above: usize = 0;
  static left: usize = 0;
  /**
   * Along the superblock, 16 bits for each plane: which columns and rows of 4x4 blocks had tokens last. Above those,
   * for each 8x8 block, seg_id_predicted.
   */
  static aboveFlags: u64 = 0;
  static leftFlags: u64 = 0;
  /** A bit for each ref_frame. */
  static usedReferences: i32 = 0;
}

/** Its fields are those that add nothing to a context. */
export function initNoBlock(): void {
  const block = changetype<Block>(NO_BLOCK);
  block.size = u8(BlockSize.B64x64);
  block.ref1 = i8(RefFrame.None);
  block.yMode = u8(Mode.Nearest);
  block.filter = u8(InterpolationFilter.Bilinear);
}

// @inline
export function aboveBlock(): Block {
  return changetype<Block>(Parser.above);
}

// @inline
export function leftBlock(): Block {
  return changetype<Block>(Parser.left);
}

// @inline
export function isAvailable(block: Block): bool {
  return changetype<usize>(block) != NO_BLOCK;
}

/** `index` is a place in probability-layout.ts. */
// @inline
export function nodeAt(index: i32): usize {
  return Thread.scratch + NODES + index * NODE_BYTES;
}
