// "Template matching": mv-implicit=template. The strip on the left is handled transposed, so that both strips are
// rows of 16-bit samples and one kernel serves them.

import { hasAbove, hasLeft } from '../hevc/availability';
import { getSample, rightOf } from '../hevc/plain/samples';
import { Ctu, Cu, job, planeOf, sampleAddress, savedLine } from '../hevc/state';
import { clip3 } from '../common/math';
import { awaitProgress } from '../common/progress';
import { distance16 } from '../common/simd';
import { mvX, mvY, vectorOf } from '../common/vectors';
import { countWork } from '../common/work';
import { Step } from '../common/work-steps';
import { extensionScratch, TOOL_WORKSPACE } from './memory-map';
import { TEMPLATE_MARGIN, TEMPLATE_THICKNESS } from './methods';
import { Pb } from './part';

/** In whole samples. */
const RANGE = 4;
const STRIDE = 2 * 96;
/** A strip's rows are followed by those of its search area. */
const AREA = TEMPLATE_THICKNESS * STRIDE;
const STRIP_BYTES = AREA + (TEMPLATE_THICKNESS + 2 * TEMPLATE_MARGIN) * STRIDE;

export class Template {
  /** The least SAD of the last search. */
  static sad: i32 = 0;
  /** Where it was found, in quarter samples from the centre of the search. */
  static x: i32 = 0;
  static y: i32 = 0;
  /** 0 for a strip that is missing. */
  static aboveLines: i32 = 0;
  static leftColumns: i32 = 0;
}

/** The vector near `start` at which `frame` is most like the samples around the part `Pb`. */
export function matchTemplate(frame: usize, start: u32): u32 {
  const centreX = (mvX(start) + 2) >> 2;
  const centreY = (mvY(start) + 2) >> 2;
  // Inside the coding unit nothing is reconstructed yet. Of the row of CTBs above, only one line is kept unfiltered.
  Template.aboveLines = Pb.y == Cu.y && hasAbove(Pb.y) ? (Pb.y & Ctu.mask ? TEMPLATE_THICKNESS : 1) : 0;
  Template.leftColumns = Pb.x == Cu.x && hasLeft(Pb.x) ? TEMPLATE_THICKNESS : 0;
  awaitProgress(frame, max(1, Pb.y + Pb.height + centreY + TEMPLATE_MARGIN));
  if (Template.aboveLines) gatherAbove(frame, centreX, centreY);
  if (Template.leftColumns) gatherLeft(frame, centreX, centreY);

  Template.sad = i32.MAX_VALUE;
  tryOffset(mvX(start) - 4 * centreX, mvY(start) - 4 * centreY);
  trySquare(0, 0, 4, RANGE);
  trySquare(Template.x, Template.y, 2, 1);
  trySquare(Template.x, Template.y, 1, 1);
  return vectorOf(4 * centreX + Template.x, 4 * centreY + Template.y);
}

function trySquare(centreX: i32, centreY: i32, step: i32, reach: i32): void {
  for (let y = -reach; y <= reach; y++)
    for (let x = -reach; x <= reach; x++) tryOffset(centreX + x * step, centreY + y * step);
}

function tryOffset(x: i32, y: i32): void {
  const above = extensionScratch(TOOL_WORKSPACE);
  let sad = stripSad(above, Pb.width, Template.aboveLines, x, y);
  if (sad < Template.sad) sad += stripSad(above + STRIP_BYTES, Pb.height, Template.leftColumns, y, x);
  if (sad >= Template.sad) return;
  Template.sad = sad;
  Template.x = x;
  Template.y = y;
}

/** Compares a strip with its search area, displaced by quarter samples and interpolated bilinearly. */
function stripSad(strip: usize, length: i32, rows: i32, along: i32, across: i32): i32 {
  const area = strip + AREA + (TEMPLATE_MARGIN + (across >> 2)) * STRIDE + 2 * (TEMPLATE_MARGIN + (along >> 2));
  const isWhole = ((along | across) & 3) == 0;
  countWork(Step.AbsoluteError, length * rows * (isWhole ? 2 : 8));
  let total = i32x4.splat(0);
  for (let at = 0; at < 2 * length; at += 16) {
    let sums = i16x8.splat(0);
    for (let offset = at; offset < rows * STRIDE; offset += STRIDE) {
      const predicted = isWhole ? v128.load(area + offset) : bilinear(area + offset, along & 3, across & 3);
      sums = i16x8.add(sums, distance16(v128.load(strip + offset), predicted));
    }
    if (2 * length - at < 16) sums = i64x2.replace_lane(sums, 1, 0);
    total = i32x4.add(total, i32x4.extadd_pairwise_i16x8_u(sums));
  }
  const halves = i64x2.extract_lane(total, 0) + i64x2.extract_lane(total, 1);
  return i32(halves) + i32(halves >> 32);
}

// @inline
function bilinear(at: usize, xFrac: i32, yFrac: i32): v128 {
  const upper = mix(v128.load(at), v128.load(at, 2), xFrac);
  const lower = mix(v128.load(at + STRIDE), v128.load(at + STRIDE, 2), xFrac);
  return i16x8.shr_u(i16x8.add(mix(upper, lower, yFrac), i16x8.splat(8)), 4);
}

// @inline
function mix(a: v128, b: v128, quarters: i32): v128 {
  return i16x8.add(i16x8.shl(a, 2), i16x8.mul(i16x8.sub(b, a), i16x8.splat(i16(quarters))));
}

function gatherAbove(frame: usize, centreX: i32, centreY: i32): void {
  const picture = job();
  const strip = extensionScratch(TOOL_WORKSPACE);
  const lines = Template.aboveLines;
  const top = Pb.y - lines;
  const from =
    Pb.y & Ctu.mask
      ? sampleAddress(picture, 0, Pb.x, top)
      : rightOf(savedLine(picture, picture.unfilteredLines, top >> picture.CtbLog2SizeY, 0), Pb.x);
  gatherStrip(strip, 2, STRIDE, from, Pb.width, lines);
  gatherArea(strip + AREA, 2, STRIDE, frame, Pb.x + centreX, top + centreY, Pb.width, lines);
}

function gatherLeft(frame: usize, centreX: i32, centreY: i32): void {
  const strip = extensionScratch(TOOL_WORKSPACE) + STRIP_BYTES;
  const left = Pb.x - TEMPLATE_THICKNESS;
  gatherStrip(strip, STRIDE, 2, sampleAddress(job(), 0, left, Pb.y), TEMPLATE_THICKNESS, Pb.height);
  gatherArea(strip + AREA, STRIDE, 2, frame, left + centreX, Pb.y + centreY, TEMPLATE_THICKNESS, Pb.height);
}

function gatherStrip(to: usize, stepX: i32, stepY: i32, from: usize, width: i32, height: i32): void {
  for (let y = 0; y < height; y++, from += job().lumaStride)
    for (let x = 0; x < width; x++) store<u16>(to + x * stepX + y * stepY, getSample(rightOf(from, x)));
}

/** Copies a rectangle of a reference picture with its margin. Outside the picture stands the nearest sample inside. */
function gatherArea(
  to: usize,
  stepX: i32,
  stepY: i32,
  frame: usize,
  left: i32,
  top: i32,
  width: i32,
  height: i32,
): void {
  const picture = job();
  const lastX = picture.width - 1;
  countWork(Step.PlainSamples, (width + 2 * TEMPLATE_MARGIN) * (height + 2 * TEMPLATE_MARGIN));
  for (let y = 0; y < height + 2 * TEMPLATE_MARGIN; y++, to += stepY) {
    const line =
      planeOf(picture, frame, 0) + clip3(0, picture.height - 1, top - TEMPLATE_MARGIN + y) * picture.lumaStride;
    for (let x = 0; x < width + 2 * TEMPLATE_MARGIN; x++)
      store<u16>(to + x * stepX, getSample(rightOf(line, clip3(0, lastX, left - TEMPLATE_MARGIN + x))));
  }
}
