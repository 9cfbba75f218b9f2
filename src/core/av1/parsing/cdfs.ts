// Which CDFs a tile starts with, and what a frame saves of them.

import { awaitProgress } from '../../common/progress';
import { job } from '../state';
import { CDF_BYTES, Frame } from '../structures';
import { LEVEL_CDF_BYTES, MODE_CDF_BYTES } from './cdf-layout';
import { defaultLevelCdfs, defaultModeCdfs } from './cdf-tables';
import { CDFS, scratch } from './scratch';

if (i32(MODE_CDF_BYTES + LEVEL_CDF_BYTES) > CDF_BYTES) ERROR('A set of CDFs overruns its room.');

export function loadCdfs(): void {
  const primary = job().primaryFrame;
  const saved = primary ? changetype<Frame>(primary).cdfs : 0;
  if (primary) awaitProgress(primary + offsetof<Frame>('isParsed'), 1);
  if (saved) {
    memory.copy(scratch(CDFS), saved, MODE_CDF_BYTES + LEVEL_CDF_BYTES);
    return;
  }
  const index = job().base_q_idx;
  const range = i32(index > 20) + i32(index > 60) + i32(index > 120);
  memory.copy(scratch(CDFS), defaultModeCdfs(), MODE_CDF_BYTES);
  memory.copy(scratch(CDFS) + MODE_CDF_BYTES, defaultLevelCdfs() + range * LEVEL_CDF_BYTES, LEVEL_CDF_BYTES);
}

export function saveCdfs(): void {
  const saved = changetype<Frame>(job().frame).cdfs;
  if (!saved) return;
  copyWithoutCounts(saved, scratch(CDFS), defaultModeCdfs(), MODE_CDF_BYTES);
  copyWithoutCounts(saved + MODE_CDF_BYTES, scratch(CDFS) + MODE_CDF_BYTES, defaultLevelCdfs(), LEVEL_CDF_BYTES);
}

/** A lane that is 0 in the defaults holds no probability. */
function copyWithoutCounts(to: usize, from: usize, defaults: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(to + at, v128.andnot(v128.load(from + at), i16x8.eq(v128.load(defaults + at), i16x8.splat(0))));
  }
}
