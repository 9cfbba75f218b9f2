// 8.7.2.2 and 8.7.2.3: the edges that deblocking looks at.
//
// A CTB has 17 vertical and 17 horizontal grid lines, 4 samples apart; the last is its far border. Each line is a
// 64-bit word with one 16-bit set for each kind of edge, and a bit in it for every 4 samples along the line.

import { CTB_EDGES, Ctu } from './state';

/** Where each kind's set starts in a line's word. */
export enum Edge {
  /** Between prediction blocks: the motion on both sides decides. */
  Motion = 0,
  /** Around a transform block with coefficients. */
  Coded = 16,
  /** Around a transform block of an intra unit. */
  Intra = 32,
}

export const VERTICAL_EDGES: usize = CTB_EDGES;
export const HORIZONTAL_EDGES: usize = CTB_EDGES + 17 * 8;

// @inline
function mark(lines: usize, across: i32, along: i32, length: i32, kind: Edge): void {
  if (PARSE_ONLY) return;
  const line = Ctu.record + (across << 1) + lines;
  store<u64>(line, load<u64>(line) | (((u64(1) << (length >> 2)) - 1) << ((along >> 2) + kind)));
}

// @inline
export function markMotionEdges(x: i32, y: i32, width: i32, height: i32): void {
  mark(VERTICAL_EDGES, x & Ctu.mask, y & Ctu.mask, height, Edge.Motion);
  mark(HORIZONTAL_EDGES, y & Ctu.mask, x & Ctu.mask, width, Edge.Motion);
}

// @inline
export function markAllEdges(x: i32, y: i32, size: i32, kind: Edge): void {
  const left = x & Ctu.mask;
  const top = y & Ctu.mask;
  mark(VERTICAL_EDGES, left, top, size, kind);
  mark(VERTICAL_EDGES, left + size, top, size, kind);
  mark(HORIZONTAL_EDGES, top, left, size, kind);
  mark(HORIZONTAL_EDGES, top + size, left, size, kind);
}
