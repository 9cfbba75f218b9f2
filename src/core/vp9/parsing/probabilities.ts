// 6.3.3 to 6.3.5, and 8.4: the probabilities that a frame starts with, and those that it leaves.

import { clip3 } from '../../common/math';
import { COEF_PROBS, MV_JOINT_PROBS, PROBABILITY_COUNT, TX_PROBS } from '../probability-layout';
import { awaitLegacy, contentsOf, job, publishLegacy } from '../state';
import { NODE_BYTES } from '../structures';
import { ONES_SHIFT, ZEROS_SHIFT } from './bool-decoder';
import { defaultProbabilities, keyPartitionProbabilities } from './probability-tables';
import { DIFFERENCES, KEY_PARTITION_PROBS, nodeAt } from './state';

const COUNT_MASK: u64 = (1 << (ONES_SHIFT - ZEROS_SHIFT)) - 1;

/** Every thirteenth difference comes first, as it has a short code. */
export function initDifferences(): void {
  let at = DIFFERENCES;
  for (let difference = 7; difference < 255; difference += 13) store<u8>(at++, difference);
  for (let difference = 1; difference < 255; difference++) if (difference % 13 != 7) store<u8>(at++, difference);
  store<u8>(at, 253);
}

/** inv_recenter_nonneg */
function recenter(difference: i32, centre: i32): i32 {
  if (difference > 2 * centre) return difference;
  return difference & 1 ? centre - ((difference + 1) >> 1) : centre + (difference >> 1);
}

/** inv_remap_prob */
function remap(deltaProb: i32, probability: i32): i32 {
  const difference = load<u8>(DIFFERENCES + deltaProb);
  return probability <= 128 ? 1 + recenter(difference, probability - 1) : 255 - recenter(difference, 255 - probability);
}

function previousProbabilities(): usize {
  return job().previousProbabilities ? contentsOf(job().previousProbabilities) : defaultProbabilities();
}

/** Gives the thread the frame's probabilities, with counts of 0. */
export function loadProbabilities(): void {
  awaitLegacy(job().previousProbabilities);
  const previous = previousProbabilities();
  const updates = job().probabilityUpdates;
  for (let index = 0; index < PROBABILITY_COUNT; index++) {
    const update: i32 = load<u8>(updates + index);
    let probability: i32 = load<u8>(previous + index);
    if (update) probability = index < MV_JOINT_PROBS ? remap(update - 1, probability) : update;
    store<u64>(nodeAt(index), probability);
  }
  for (let index = 0; index < 16 * 3; index++)
    store<u64>(nodeAt(KEY_PARTITION_PROBS + index), load<u8>(keyPartitionProbabilities() + index));
}

/** Adds the thread's counts to those of the job. */
export function shareCounts(): void {
  for (let index = 0; index < PROBABILITY_COUNT; index++) {
    const counts = load<u64>(nodeAt(index)) & ~255;
    if (counts) atomic.add<u64>(job().counts + index * NODE_BYTES, counts);
  }
}

/** Makes the job's counts those of the thread. */
export function takeSharedCounts(): void {
  for (let index = 0; index < PROBABILITY_COUNT; index++)
    store<u64>(nodeAt(index), load<u64>(job().counts + index * NODE_BYTES) | load<u8>(nodeAt(index)));
}

export function saveProbabilities(): void {
  const saved = contentsOf(job().savedProbabilities);
  for (let index = 0; index < PROBABILITY_COUNT; index++) store<u8>(saved + index, load<u8>(nodeAt(index)));
  if (job().adapts) {
    countNonzeroTokens();
    adapt(COEF_PROBS, TX_PROBS, 24, job().followsKeyFrame && !job().FrameIsIntra ? 128 : 112);
    // A probability that the frame has no use for has neither updates nor counts, so it stays as it was.
    if (!job().FrameIsIntra) adapt(TX_PROBS, PROBABILITY_COUNT, 20, 128);
  }
  publishLegacy(job().savedProbabilities);
}

/** The token reader does not count the ones of its second node, since each leads to the third. */
function countNonzeroTokens(): void {
  for (let node = nodeAt(COEF_PROBS + 1); node < nodeAt(TX_PROBS); node += 3 * NODE_BYTES) {
    const third = load<u64>(node + NODE_BYTES);
    store<u64>(node, load<u64>(node) + ((((third >> ZEROS_SHIFT) & COUNT_MASK) + (third >> ONES_SHIFT)) << ONES_SHIFT));
  }
}

/** merge_prob */
// @inline
function adapt(first: i32, end: i32, countSat: u32, maxUpdateFactor: u32): void {
  const previous = previousProbabilities();
  const saved = contentsOf(job().savedProbabilities);
  for (let index = first; index < end; index++) {
    const node = load<u64>(nodeAt(index));
    const zeros = (node >> ZEROS_SHIFT) & COUNT_MASK;
    const total = zeros + (node >> ONES_SHIFT);
    let probability: u32 = load<u8>(previous + index);
    if (total) {
      const seen = clip3(1, 255, i32((256 * zeros + (total >> 1)) / total));
      const factor = (maxUpdateFactor * min(u32(total), countSat)) / countSat;
      probability = (probability * (256 - factor) + seen * factor + 128) >> 8;
    }
    store<u8>(saved + index, probability);
  }
}
