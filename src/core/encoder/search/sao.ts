// Chooses the sample adaptive offsets of a CTU from its deblocked samples.

import { copyVectors, fillVectors } from '../../common/copy';
import { EdgeClass, firstNeighbourX, offsetsOf, Sao, SAO_BYTES, saoOf, SaoType } from '../../hevc/sao-parameters';
import { CTB_SAO, Ctu, job, sampleAddress, shiftXOf, shiftYOf, strideOf, Thread } from '../../hevc/state';
import { CTB_BYTES } from '../../hevc/structures';
import { clip3 } from '../../common/math';
import { countWork } from '../../common/work';
import { Step } from '../../common/work-steps';
import { CLASS_BYTES, gatherBands, gatherEdges } from '../kernels/sao-statistics';
import { SAO_STATISTICS } from '../memory-map';
import { Current } from '../state';
import { Counted, Counting } from '../syntax/bins';
import { hasSao, largestOffset, putSao, putSaoPlane, SaoMerge } from '../syntax/sao-parameters';
import { IMPOSSIBLE, Lambda, weightOf } from './cost';

const BANDS = 32;
/** For each plane: the bands, and then four classes for each `EdgeClass`. */
const PLANE_BYTES: usize = (BANDS + 16) * CLASS_BYTES;
/** Parameters being tried, laid out like a CTB's record. */
const TRIAL: usize = SAO_STATISTICS + 3 * PLANE_BYTES;

/** Leaves the parameters in the CTU's record, and returns how they are sent. */
export function searchSao(x: i32, y: i32): SaoMerge {
  for (let cIdx = 0; cIdx < 3; cIdx++) {
    if (job().sampleShift) gatherStatistics<u16>(x, y, cIdx);
    else gatherStatistics<u8>(x, y, cIdx);
  }
  if (hasSao(0)) choosePlanes(0, 0);
  if (hasSao(1)) choosePlanes(1, 2);

  let best = SaoMerge.None;
  let bestRecord = Ctu.record;
  let bestCost = IMPOSSIBLE;
  for (let merge = SaoMerge.None; merge <= SaoMerge.Above; merge++) {
    if (merge == SaoMerge.Left ? !Ctu.hasLeft : merge == SaoMerge.Above && !Ctu.hasAbove) continue;
    const record = Ctu.record - (merge == SaoMerge.Above ? job().widthInCtbs : merge) * CTB_BYTES;
    Counted.bits = 0;
    putSao<Counting>(merge);
    let cost = Lambda.full * Counted.bits;
    for (let cIdx = 0; cIdx < 3; cIdx++) cost += distortionChange(saoOf(record, cIdx), cIdx);
    if (cost >= bestCost) continue;
    bestCost = cost;
    bestRecord = record;
    best = merge;
  }
  copyVectors(Ctu.record + CTB_SAO, bestRecord + CTB_SAO, 3 * SAO_BYTES);
  return best;
}

/** The statistics of the samples that get offset number `index`. */
// @inline
function classOf(cIdx: i32, type: SaoType, variant: i32, index: i32): usize {
  const number = type == SaoType.Band ? (variant + index) & (BANDS - 1) : BANDS + 4 * variant + index;
  return Thread.scratch + SAO_STATISTICS + cIdx * PLANE_BYTES + number * CLASS_BYTES;
}

function gatherStatistics<S>(x: i32, y: i32, cIdx: i32): void {
  const picture = job();
  const size = Ctu.mask + 1;
  const stride = strideOf(picture, cIdx);
  const at = sampleAddress(picture, cIdx, x, y);
  const width = min(size, picture.width - x) >> shiftXOf(picture, cIdx);
  const height = min(size, picture.height - y) >> shiftYOf(picture, cIdx);
  countWork(Step.SaoSearch, width * height);
  gatherBands<S>(classOf(cIdx, SaoType.Band, 0, 0), at, at + Current.toSource, stride, width, height);
  for (let edgeClass = EdgeClass.Horizontal; edgeClass <= EdgeClass.Rising; edgeClass++) {
    // Samples at the picture's border lack a neighbour.
    const looksAcross = edgeClass != EdgeClass.Vertical;
    const looksUp = edgeClass != EdgeClass.Horizontal;
    const left = i32(looksAcross && x == 0);
    const top = i32(looksUp && y == 0);
    const first = at + top * stride + left * sizeof<S>();
    gatherEdges<S>(
      classOf(cIdx, SaoType.Edge, edgeClass, 0),
      first,
      first + Current.toSource,
      stride,
      (looksUp ? stride : 0) - firstNeighbourX(edgeClass) * sizeof<S>(),
      width - left - i32(looksAcross && x + size >= picture.width),
      height - top - i32(looksUp && y + size >= picture.height),
    );
  }
}

// @inline
function errorChange(statistics: usize, offset: i32): f32 {
  return f32(offset) * f32(offset * load<i32>(statistics, 4) - 2 * load<i32>(statistics));
}

function distortionChange(sao: Sao, cIdx: i32): f32 {
  let change: f32 = 0;
  for (let index = 0; sao.type != SaoType.Off && index < 4; index++) {
    change += errorChange(classOf(cIdx, sao.type, sao.variant, index), load<i16>(offsetsOf(sao) + 2 * index));
  }
  return weightOf(cIdx) * change;
}

/** Cb and Cr share their type and edge class. */
function choosePlanes(first: i32, last: i32): void {
  const trial = Thread.scratch + TRIAL;
  let bestCost = IMPOSSIBLE;
  // Off, the bands, and each edge class.
  for (let choice = 0; choice < 6; choice++) {
    let cost: f32 = 0;
    for (let cIdx = first; cIdx <= last; cIdx++) {
      const sao = saoOf(trial, cIdx);
      const type = min(choice, SaoType.Edge);
      cost += chooseOffsets(sao, cIdx, type, type == SaoType.Band ? bestBands(sao, cIdx) : choice - type);
    }
    if (cost >= bestCost) continue;
    bestCost = cost;
    const offset = CTB_SAO + first * SAO_BYTES;
    copyVectors(Ctu.record + offset, trial + offset, (last - first + 1) * SAO_BYTES);
  }
}

/** Returns sao_band_position. */
function bestBands(trial: Sao, cIdx: i32): i32 {
  let best = 0;
  let bestCost = IMPOSSIBLE;
  for (let position = 0; position < BANDS; position++) {
    const cost = chooseOffsets(trial, cIdx, SaoType.Band, position);
    if (cost >= bestCost) continue;
    bestCost = cost;
    best = position;
  }
  return best;
}

/** Fills in `sao` and returns its cost. */
function chooseOffsets(sao: Sao, cIdx: i32, type: SaoType, variant: i32): f32 {
  fillVectors(changetype<usize>(sao), i32x4.splat(0), SAO_BYTES);
  sao.type = type;
  sao.variant = variant;
  for (let index = 0; type != SaoType.Off && index < 4; index++) {
    const statistics = classOf(cIdx, type, variant, index);
    // Valleys may only rise, and peaks only fall.
    const lowest = type == SaoType.Edge && index < 2 ? 0 : -largestOffset();
    const highest = type == SaoType.Edge && index >= 2 ? 0 : largestOffset();
    const mean = f32(load<i32>(statistics)) / f32(max(load<i32>(statistics, 4), 1));
    let bestCost: f32 = 0;
    for (let offset = clip3(lowest, highest, i32(nearest(mean))); offset; offset += offset > 0 ? -1 : 1) {
      const bits = abs(offset) + i32(type == SaoType.Band);
      const cost = weightOf(cIdx) * errorChange(statistics, offset) + Lambda.full * f32(bits);
      if (cost >= bestCost) continue;
      bestCost = cost;
      store<i16>(offsetsOf(sao) + 2 * index, offset);
    }
  }
  Counted.bits = 0;
  putSaoPlane<Counting>(sao, cIdx);
  return distortionChange(sao, cIdx) + Lambda.full * Counted.bits;
}
