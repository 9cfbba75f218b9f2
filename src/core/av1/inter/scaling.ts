// 7.11.3.3 and 7.11.3.4 for a reference of another size. Positions count 1024ths of a sample.

import { mvX, mvY } from '../../common/vectors';
import { loadLanes, sumPairs, sumQuads } from '../../superblock/lanes';
import { roundShift, SAMPLE_SHIFT } from '../../superblock/samples';
import { Thread } from '../state';
import { Frame, Reference } from '../structures';
import { Area, fetch, Fetched, isNarrow, passCount, spreadNarrow } from './area';
import { FILTERED_ROWS, FIRST_KEPT, NARROW_SAMPLES, PLANE_GAP } from './layout';
import { emitRowsTo, KEPT_STRIDE, keptBits, Sink, stripStep } from './sinks';
import { halvedFilters } from './tables';
import { columnOffset, columnShift, columnSums, narrowSums, PAIRED_ROW_BYTES, storePairedRow } from './varying-filters';
import { roundShiftLong } from './warp-model';

/** startX or startY */
function startOf(position: i32, move: i32, subsampling: i32, scale: i32): i32 {
  const centre = (position << 4) + ((2 * move) >> subsampling) + 8;
  return i32(roundShiftLong(i64(centre) * scale - (8 << 14), 8)) + 32;
}

// @inline
function tapsAt(kind: i32, position: i32): v128 {
  return v128.load8x8_s(halvedFilters() + 8 * (16 * kind + ((position >> 6) & 15)));
}

export function predictScaled(
  sink: Sink,
  reference: Reference,
  mv: u32,
  acrossKind: i32,
  downKind: i32,
  to: usize,
  toStride: usize,
  gap: usize,
): void {
  const stepX = roundShift(reference.xScale, 4);
  const stepY = roundShift(reference.yScale, 4);
  const startX = startOf(Area.x, mvX(mv), Area.subX, reference.xScale);
  const startY = startOf(Area.y, mvY(mv), Area.subY, reference.yScale);
  const rows = (((startY & 1023) + (Area.height - 1) * stepY) >> 10) + 8;
  const isSpread = isNarrow() && sink != Sink.Keep;

  for (let strip = 0; 8 * strip < Area.width; strip++) {
    const x = startX + 8 * strip * stepX;
    const columns = (((x & 1023) + 7 * stepX) >> 10) + 8;
    const from = fetch(changetype<Frame>(reference.frame), (x >> 10) - 3, (startY >> 10) - 3, columns, rows);
    for (let pass = 0; pass < passCount(); pass++) {
      scaleRows(from + pass * Fetched.gap, rows, acrossKind, x & 1023, stepX);
      const kept = Thread.scratch + FIRST_KEPT + pass * PLANE_GAP + strip * stripStep(true, Area.height);
      const target = to + pass * gap + strip * stripStep(sink == Sink.Keep, Area.height);
      if (isSpread) scaleColumns(sink, Thread.scratch + NARROW_SAMPLES, KEPT_STRIDE, kept, downKind, startY, stepY);
      else scaleColumns(sink, target, toStride, kept, downKind, startY, stepY);
    }
  }
  if (isSpread) spreadNarrow(to, toStride, gap);
}

// @inline
function products(row: usize, kind: i32, position: i32): v128 {
  return i32x4.dot_i16x8_s(loadLanes(row + ((position >> 10) << SAMPLE_SHIFT)), tapsAt(kind, position));
}

// @inline
function fourSums(row: usize, kind: i32, position: i32, step: i32): v128 {
  const a = products(row, kind, position),
    b = products(row, kind, position + step),
    c = products(row, kind, position + 2 * step),
    d = products(row, kind, position + 3 * step);
  return sumQuads(sumPairs(a, b), sumPairs(c, d));
}

function scaleRows(from: usize, rows: i32, kind: i32, position: i32, step: i32): void {
  const rightGap = isNarrow() ? Fetched.gap : 0;
  const rightPosition = isNarrow() ? position : position + 4 * step;
  const shift = 6 - keptBits();
  const offset = i32x4.splat(1 << (shift - 1));
  let to = Thread.scratch + FILTERED_ROWS;
  let above = offset;
  do {
    const left = fourSums(from, kind, position, step);
    const right = fourSums(from + rightGap, kind, rightPosition, step);
    above = storePairedRow(to, above, narrowSums(left, right, offset, shift));
    from += Fetched.stride;
    to += PAIRED_ROW_BYTES;
  } while (--rows);
}

// @inline
function scaledRow(kind: i32, position: i32, offset: v128, shift: i32): v128 {
  const pairs = Thread.scratch + FILTERED_ROWS + ((position >> 10) + 1) * PAIRED_ROW_BYTES;
  const taps = tapsAt(kind, position);
  const w0 = v128.shuffle<i32>(taps, taps, 0, 0, 0, 0),
    w1 = v128.shuffle<i32>(taps, taps, 1, 1, 1, 1),
    w2 = v128.shuffle<i32>(taps, taps, 2, 2, 2, 2),
    w3 = v128.shuffle<i32>(taps, taps, 3, 3, 3, 3);
  return narrowSums(columnSums(pairs, w0, w1, w2, w3), columnSums(pairs + 16, w0, w1, w2, w3), offset, shift);
}

function scaleColumns(sink: Sink, to: usize, stride: usize, kept: usize, kind: i32, start: i32, step: i32): void {
  const shift = columnShift(sink, 6);
  const offset = columnOffset(sink, shift);
  for (let y = 0; y < Area.height; y += 2) {
    const position = (start & 1023) + y * step;
    const upper = scaledRow(kind, position, offset, shift);
    const lower = scaledRow(kind, position + step, offset, shift);
    emitRowsTo(sink, to + y * stride, stride, kept + y * KEPT_STRIDE, upper, lower);
  }
}
