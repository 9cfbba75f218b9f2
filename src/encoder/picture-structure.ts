// Which frames are I, P and B, in what order they are coded, at what QP, and what they refer to.

import type { Coding } from './settings.js';
import { picturesPerFrame } from './settings.js';

export interface FramePlan {
  /** In display order, from 0 at the latest key frame. */
  position: number;
  type: 'I' | 'P' | 'B';
  isReference: boolean;
  /** The more other pictures depend on one, the lower its QP. */
  qpOffset: number;
}

const KEY_QP_OFFSET = -3;
/** By depth in the hierarchy; 0 is the P picture that ends a group. */
const LAYER_QP_OFFSETS = [0, 2, 4, 5, 6];
/** Without B pictures, by position: every fourth picture is a better one. */
const LOW_DELAY_QP_OFFSETS = [0, 3, 2, 3];

/** With the current one, that is the six frames which every level's buffer holds. */
const MAX_KEPT_FRAMES = 5;
const MAX_LATER_REFERENCES = 2;

export function planKeyFrame({ keyInterval }: Coding): FramePlan {
  return { position: 0, type: 'I', isReference: true, qpOffset: keyInterval > 1 ? KEY_QP_OFFSET : 0 };
}

/** The frames from `first` to `last` in coding order: the last as P, then B frames by halving. */
export function planGroup({ bFrames }: Coding, first: number, last: number): FramePlan[] {
  const qpOffset = bFrames > 0 ? LAYER_QP_OFFSETS[0] : LOW_DELAY_QP_OFFSETS[last % LOW_DELAY_QP_OFFSETS.length];
  return [{ position: last, type: 'P', isReference: true, qpOffset }, ...planBetween(first - 1, last, 1)];
}

function planBetween(before: number, after: number, layer: number): FramePlan[] {
  if (after - before < 2) return [];
  const position = (before + after) >> 1;
  return [
    { position, type: 'B', isReference: after - before > 2, qpOffset: LAYER_QP_OFFSETS[layer] },
    ...planBetween(before, position, layer + 1),
    ...planBetween(position, after, layer + 1),
  ];
}

/** sps_max_num_reorder_pics: the most pictures that are coded before one and shown after it. */
export function reorderDepth(coding: Coding): number {
  const frames = coding.keyInterval > 1 ? Math.ceil(Math.log2(coding.bFrames + 1)) : 0;
  return frames * picturesPerFrame(coding) + Number(coding.tools.bestFieldFirst);
}

/** A field needs two, as the nearest one has the other parity. */
function earlierReferences({ references, fields }: Coding): number {
  return fields ? Math.max(2, references) : references;
}

/** The most pictures that are kept for reference. */
export function keptPictures(coding: Coding): number {
  return Math.min(earlierReferences(coding) + reorderDepth(coding), MAX_KEPT_FRAMES * picturesPerFrame(coding));
}

/** A reference picture set. Each list has the nearest picture first. */
export interface ReferenceSet<Picture> {
  /** What the picture predicts from. */
  before: Picture[];
  after: Picture[];
  /** These, and what is kept for later pictures. */
  kept: Picture[];
}

/** Keeps all later pictures, since frames up to them are still to come, and the nearest earlier ones. */
export function chooseReferences<Picture extends { poc: number }>(
  coding: Coding,
  poc: number,
  available: Picture[],
): ReferenceSet<Picture> {
  const byDistance = available.toSorted((a, b) => Math.abs(a.poc - poc) - Math.abs(b.poc - poc));
  const later = byDistance.filter((picture) => picture.poc > poc);
  const room = Math.min(earlierReferences(coding), keptPictures(coding) - later.length);
  const before = byDistance.filter((picture) => picture.poc < poc).slice(0, room);
  return { before, after: later.slice(0, MAX_LATER_REFERENCES), kept: [...before, ...later] };
}

/** How many entries lists 0 and 1 have. In a P picture, a later reference is the other field of the same frame. */
export function listLengths(type: FramePlan['type'], { before, after }: ReferenceSet<unknown>): [number, number] {
  if (type !== 'B') return [before.length + after.length, 0];
  return [before.length, Math.min(MAX_LATER_REFERENCES, before.length + after.length)];
}
