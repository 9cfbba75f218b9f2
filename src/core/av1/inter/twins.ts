// Inter prediction beside its plain twin, for tests. Both predict the block that `describe` set.

import { Block } from '../records';
import { blockSizeOf } from '../sizes';
import { enterJob, Pic, Thread } from '../state';
import { Mode } from '../symbols';
import { predictPlainly } from './plain/prediction';
import { initInterTables, predictInter } from './prediction';

const BLOCK = memory.data(64, 16);

export function init(scratch: usize): void {
  Thread.scratch = scratch;
  initInterTables();
}

export function describe(
  column: i32,
  row: i32,
  widthLog2: i32,
  heightLog2: i32,
  ref1: i32,
  mv0: u32,
  mv1: u32,
  horizontalFilter: u8,
  verticalFilter: u8,
  compoundType: u8,
  variant: u8,
  maskSign: u8,
): void {
  const block = changetype<Block>(BLOCK);
  block.column = u16(column);
  block.row = u16(row);
  block.size = u8(blockSizeOf(widthLog2, heightLog2));
  block.w4 = u8(1) << u8(widthLog2);
  block.h4 = u8(1) << u8(heightLog2);
  block.yMode = u8(Mode.Global);
  block.ref0 = 1;
  block.ref1 = i8(ref1);
  block.mv0 = mv0;
  block.mv1 = mv1;
  block.horizontalFilter = horizontalFilter;
  block.verticalFilter = verticalFilter;
  block.compoundType = compoundType;
  block.wedgeIndex = variant;
  block.interIntraMode = variant & 3;
  block.maskSign = maskSign;
}

/** Chroma that the block would share with its neighbours is left out. */
function enter(job: usize): Block {
  const block = changetype<Block>(BLOCK);
  enterJob(job);
  block.hasChroma = !((block.w4 & Pic.subX) | (block.h4 & Pic.subY));
  return block;
}

export function simd(job: usize): void {
  predictInter(enter(job));
}

export function plain(job: usize): void {
  predictPlainly(enter(job));
}
