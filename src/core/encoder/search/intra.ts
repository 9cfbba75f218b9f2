// Chooses intra modes: a coarse-to-fine look at the Hadamard distance, and then the best few are coded.

import { Context } from '../../hevc/contexts';
import { chromaModeOf, EVERY_QUARTER, FOLLOWS_LUMA, probableModes, rememberMode } from '../../hevc/intra-modes';
import { needsSmoothing, predictFromLines, predictIntra, smoothReferences } from '../../hevc/intra-prediction';
import { aboveLine, gatherReferences } from '../../hevc/intra-references';
import { IntraMode } from '../../hevc/intra-tables';
import { Cu, job, PartMode, sampleAddress, Thread } from '../../hevc/state';
import { countWork } from '../../common/work';
import { Step } from '../../common/work-steps';
import { MODE_COSTS } from '../memory-map';
import { binBits } from '../syntax/bins';
import { chromaLog2Size, enterUnit, PROBABLE_MODES, treeOf, Unit } from '../units';
import { IMPOSSIBLE, Lambda, roughError } from './cost';
import { codeBlock, searchTransformTree, Tree } from './transform-tree';
import { consider, isGoodEnough, newTrial, Trials, weigh } from './trials';

const MODES = 35;
/** Intra is not coded where its rough cost exceeds that of inter prediction by this factor. */
const HOPELESS: f32 = 1.5;
/** Likewise for one mode and the best. */
const OUTRANKED: f32 = 1.4;
/** Likewise for four blocks, by the full cost of the whole. */
const WHOLE_TOO_COSTLY: f32 = 1.15;

/** The luma block whose mode is being chosen. */
class Luma {
  static at: usize = 0;
  static log2Size: i32 = 0;
  static probable: i32 = 0;
  static smoothed: usize = 0;
}

export function searchIntra(): void {
  if (Cu.log2Size > job().MaxTbLog2SizeY) return;
  const whole = newTrial(true);
  if (rankModes(whole.x, whole.y, whole.log2Size) > HOPELESS * Trials.bestRoughCost) return;
  const mode = chooseMode(whole, whole.x, whole.y, Context.CbfLuma + 1);
  whole.lumaModes = mode * EVERY_QUARTER;
  whole.lumaCodes = codeOfMode(mode);
  if (finishTrial(whole) > WHOLE_TOO_COSTLY * Trials.bestCost || isGoodEnough()) return;
  if (Cu.log2Size == job().MinCbLog2SizeY && Cu.log2Size > job().MinTbLog2SizeY) searchQuarters();
}

function searchQuarters(): void {
  const unit = newTrial(true);
  const log2Size = unit.log2Size - 1;
  unit.partMode = PartMode.PartNxN;
  for (let quarter = 0; quarter < 4; quarter++) {
    const x = unit.x + ((quarter & 1) << log2Size);
    const y = unit.y + ((quarter >> 1) << log2Size);
    rankModes(x, y, log2Size);
    const mode = chooseMode(unit, x, y, Context.CbfLuma);
    unit.lumaModes |= mode << (quarter << 3);
    unit.lumaCodes |= codeOfMode(mode) << (quarter << 3);
    rememberMode(x, y, 1 << log2Size, mode);
    // The next quarter predicts from this one.
    if (quarter < 3) codeLuma(unit, x, y, mode, Context.CbfLuma);
  }
  finishTrial(unit);
}

/** Returns the unit's cost. */
function finishTrial(unit: Unit): f32 {
  const hasFourChromaModes = unit.partMode == PartMode.PartNxN && job().chromaFormat == 3;
  const lumaMode = unit.lumaModes & 255;
  unit.intra_chroma_pred_mode = hasFourChromaModes ? FOLLOWS_LUMA : chooseChromaMode(lumaMode);
  unit.chromaModes = hasFourChromaModes
    ? unit.lumaModes
    : chromaModeOf(unit.intra_chroma_pred_mode, lumaMode) * EVERY_QUARTER;
  enterUnit(unit);
  searchTransformTree(unit);
  const cost = weigh(unit);
  consider(unit, cost);
  return cost;
}

/** A byte of `Unit.lumaCodes`. */
function codeOfMode(mode: i32): i32 {
  let code = PROBABLE_MODES + mode;
  for (let index = 0; index < PROBABLE_MODES; index++) {
    const probable = (Luma.probable >> (index << 3)) & 255;
    if (probable == mode) return index;
    code -= i32(probable < mode);
  }
  return code;
}

function modeBits(mode: i32): f32 {
  const code = codeOfMode(mode);
  const isProbable = code < PROBABLE_MODES;
  return binBits(Context.PrevIntraLumaPredFlag, isProbable) + (code == 0 ? 1 : isProbable ? 2 : 5);
}

// @inline
function costAddress(mode: i32): usize {
  return Thread.scratch + MODE_COSTS + 4 * mode;
}

/** Gives rough costs to the promising modes of a luma block, and returns the least. */
function rankModes(x: i32, y: i32, log2Size: i32): f32 {
  Luma.at = sampleAddress(job(), 0, x, y);
  Luma.log2Size = log2Size;
  Luma.probable = probableModes(x, y);
  if (job().sampleShift) gatherReferences<u16>(Luma.at, x, y, 1 << log2Size, 0, IntraMode.Planar);
  else gatherReferences<u8>(Luma.at, x, y, 1 << log2Size, 0, IntraMode.Planar);
  if (log2Size > 2) Luma.smoothed = smoothReferences(1 << log2Size, 0);
  for (let mode = 0; mode < MODES; mode++) store<f32>(costAddress(mode), IMPOSSIBLE);

  rankMode(IntraMode.Planar);
  rankMode(IntraMode.Dc);
  for (let index = 0; index < PROBABLE_MODES; index++) rankMode((Luma.probable >> (index << 3)) & 255);
  for (let mode = 2; mode < MODES; mode += 4) rankMode(mode);
  for (let step = 2; step > 0; step--) {
    const direction = cheapestMode(2);
    rankMode(max(direction - step, 2));
    rankMode(min(direction + step, MODES - 1));
  }
  return load<f32>(costAddress(cheapestMode(0)));
}

function rankMode(mode: i32): void {
  if (load<f32>(costAddress(mode)) != IMPOSSIBLE) return;
  const log2Size = Luma.log2Size;
  countWork(Step.IntraPrediction, 1 << (2 * log2Size));
  const above = needsSmoothing(log2Size, 0, mode) ? Luma.smoothed : aboveLine();
  if (job().sampleShift) predictFromLines<u16>(Luma.at, above, log2Size, 0, mode);
  else predictFromLines<u8>(Luma.at, above, log2Size, 0, mode);
  const error = roughError(Luma.at, job().lumaStride, 1 << log2Size, 1 << log2Size);
  store<f32>(costAddress(mode), error + Lambda.rough * modeBits(mode));
}

function cheapestMode(first: i32): i32 {
  let best = first;
  let bestCost = IMPOSSIBLE;
  for (let mode = first; mode < MODES; mode++) {
    const cost = load<f32>(costAddress(mode));
    best = select<i32>(mode, best, cost < bestCost);
    bestCost = select<f32>(cost, bestCost, cost < bestCost);
  }
  return best;
}

/** Codes the modes that rank highest, and returns the one that costs least. */
function chooseMode(unit: Unit, x: i32, y: i32, cbfContext: i32): i32 {
  let best = cheapestMode(0);
  let bestCost = IMPOSSIBLE;
  const limit = OUTRANKED * load<f32>(costAddress(best));
  for (let left = Luma.log2Size <= 3 ? 6 : 4; left > 0; left--) {
    const mode = cheapestMode(0);
    if (load<f32>(costAddress(mode)) > limit) break;
    store<f32>(costAddress(mode), IMPOSSIBLE);
    const cost = codeLuma(unit, x, y, mode, cbfContext) + Lambda.full * modeBits(mode);
    if (cost >= bestCost) continue;
    bestCost = cost;
    best = mode;
  }
  return best;
}

function codeLuma(unit: Unit, x: i32, y: i32, mode: i32, cbfContext: i32): f32 {
  Cu.lumaModes = mode * EVERY_QUARTER;
  Tree.end = treeOf(unit);
  return codeBlock(x, y, Luma.log2Size, 0, cbfContext);
}

/** Returns intra_chroma_pred_mode. */
function chooseChromaMode(lumaMode: i32): i32 {
  const picture = job();
  const log2Size = chromaLog2Size(Cu.log2Size);
  let best = FOLLOWS_LUMA;
  let bestCost = IMPOSSIBLE;
  for (let choice = FOLLOWS_LUMA; choice >= 0; choice--) {
    const isNamed = choice != FOLLOWS_LUMA;
    let cost = Lambda.rough * (binBits(Context.IntraChromaPredMode, isNamed) + (isNamed ? 2 : 0));
    for (let index = 0; index < 4 && cost < bestCost; index += picture.chromaFormat == 2 ? 1 : 2) {
      const cIdx = 1 + (index >> 1);
      const top = Cu.y + ((index & 1) << log2Size);
      const at = sampleAddress(picture, cIdx, Cu.x, top);
      predictIntra(at, Cu.x, top, log2Size, cIdx, chromaModeOf(choice, lumaMode));
      countWork(Step.IntraPrediction, 1 << (2 * log2Size));
      cost += roughError(at, picture.chromaStride, 1 << log2Size, 1 << log2Size);
    }
    if (cost >= bestCost) continue;
    bestCost = cost;
    best = choice;
  }
  return best;
}
