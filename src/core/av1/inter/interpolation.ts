// 7.11.3.4 for a reference of the frame's own size: picks the kernels for a pair of filters.

import { copyBlock } from '../../common/copy';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { Thread } from '../state';
import { filterColumns, FilteredRows, Samples } from './column-filter';
import { EightTaps, FourTaps, SixTaps, tapCount } from './filters';
import { FILTERED_ROWS } from './layout';
import { filterRows, Narrow, raiseRows } from './row-filter';
import { Keep, KEPT_STRIDE, rounds } from './sinks';

// @inline
function rowsBy<K>(filter: usize, to: usize, toStride: usize, from: usize, stride: usize, w: i32, h: i32): void {
  const taps = tapCount(filter);
  if (taps == 6) filterRows<SixTaps, K>(to, toStride, from, stride, w, h, filter);
  else if (taps == 4) filterRows<FourTaps, K>(to, toStride, from, stride, w, h, filter);
  else filterRows<EightTaps, K>(to, toStride, from, stride, w, h, filter);
}

// @inline
function columnsBy<S, K>(filter: usize, to: usize, toStride: usize, from: usize, stride: usize, w: i32, h: i32): void {
  const taps = tapCount(filter);
  if (taps == 6) filterColumns<S, SixTaps, K>(to, toStride, from, stride, w, h, filter);
  else if (taps == 4) filterColumns<S, FourTaps, K>(to, toStride, from, stride, w, h, filter);
  else filterColumns<S, EightTaps, K>(to, toStride, from, stride, w, h, filter);
}

/** `from` is the first sample that the filters read. The width is a multiple of 8, and the height is even. */
// @inline
export function interpolate<K>(
  to: usize,
  toStride: usize,
  from: usize,
  stride: usize,
  width: i32,
  height: i32,
  across: usize,
  down: usize,
): void {
  if (!tapCount(down)) {
    if (tapCount(across)) rowsBy<K>(across, to, toStride, from, stride, width, height);
    else if (rounds<K>()) copyBlock(to, toStride, from, stride, width << SAMPLE_SHIFT, height);
    else raiseRows<K>(to, toStride, from, stride, width, height);
  } else if (tapCount(across)) {
    const rows = Thread.scratch + FILTERED_ROWS;
    rowsBy<Keep>(across, rows, KEPT_STRIDE, from, stride, width, height + tapCount(down) - 1);
    columnsBy<FilteredRows, K>(down, to, toStride, rows, KEPT_STRIDE, width, height);
  } else columnsBy<Samples, K>(down, to, toStride, from, stride, width, height);
}

/** Makes one strip of four columns at `from` and four more `gap` further on. `across` always runs with four taps. */
// @inline
export function interpolateNarrow<K>(
  to: usize,
  from: usize,
  stride: usize,
  gap: usize,
  height: i32,
  across: usize,
  down: usize,
): void {
  Narrow.gap = gap;
  if (tapCount(down)) {
    const rows = Thread.scratch + FILTERED_ROWS;
    filterRows<Narrow, Keep>(rows, KEPT_STRIDE, from, stride, 8, height + tapCount(down) - 1, across);
    columnsBy<FilteredRows, K>(down, to, KEPT_STRIDE, rows, KEPT_STRIDE, 8, height);
  } else filterRows<Narrow, K>(to, KEPT_STRIDE, from, stride, 8, height, across);
}
