// Predicting is mostly waiting for memory, unless the samples are asked for in bulk. Whole rows come fastest.

import { prefetchRange } from '../../superblock/prefetch';
import { INTER_SCRATCH } from '../memory-map';
import { job, Pic, referenceOf, Thread } from '../state';
import { Frame } from '../structures';
import { RefFrame } from '../symbols';

/** How far below a row of superblocks its references are read. What lies above came with the row before. */
const LINES_AHEAD = 8;

export class Prefetch {
  /** The references of which the row is in the cache, a bit for each ref_frame. */
  static references: i32 = 0;
  /** How many 8x8 blocks of the row are predicted from each, in 16 bits for each ref_frame. */
  static areas: u64 = 0;
  /** Whether the reference of the latest `noteUse` is one of those. */
  static isCached: bool = false;
}

// @inline
export function noteUse(refFrame: RefFrame, area: i32): void {
  Prefetch.areas += u64(area) << (16 * refFrame);
  Prefetch.isCached = ((Prefetch.references >> refFrame) & 1) != 0;
}

// @inline
export function sink(): usize {
  return Thread.scratch + INTER_SCRATCH;
}

function prefetchLines(frame: Frame, first: i32): void {
  const end = min(first + 64, frame.height);
  prefetchRange(frame.luma + first * frame.lumaStride, frame.luma + end * frame.lumaStride, sink());
  const top = (first >> Pic.subY) * frame.chromaStride;
  const bottom = (end >> Pic.subY) * frame.chromaStride;
  prefetchRange(frame.cb + top, frame.cb + bottom, sink());
  prefetchRange(frame.cr + top, frame.cr + bottom, sink());
}

/** Reads what a row of superblocks will overwrite, and the references that much of the row before came from. */
export function prefetchRow(superblockRow: i32): void {
  Prefetch.references = 0;
  if (superblockRow == 0) Prefetch.areas = 0;
  for (let refFrame = RefFrame.Last; refFrame <= RefFrame.Alt; refFrame++) {
    if (i32(u16(Prefetch.areas >> (16 * refFrame))) < 3 * Pic.columns) continue;
    Prefetch.references |= 1 << refFrame;
    prefetchLines(changetype<Frame>(referenceOf(refFrame).frame), 64 * superblockRow + LINES_AHEAD);
  }
  Prefetch.areas = 0;
  prefetchLines(changetype<Frame>(job().frame), 64 * superblockRow);
}
