// The most reference samples that a stream can make a decoder read, found by trying the worst of every kind of unit.

import type { Part } from '../blocks/block-data.js';
import type { Size, Vector } from '../blocks/explanation.js';
import type { PartToolName } from '../blocks/part-tools.js';
import { trafficOf } from '../blocks/traffic.js';
import type { TrafficModel } from '../blocks/traffic.js';
import { hevcUnits } from '../codecs/hevc/explanations/units.js';
import { breaksPromise, fitsIn } from '../codecs/hevc/syntax/bandwidth-promise.js';
import { chromaShifts } from '../picture/picture-format.js';
import { promiseOf } from './coding-tools.js';
import type { CodingTools } from './coding-tools.js';
import type { FrameFormat } from './settings.js';

const UNIT_SIZES = [8, 16, 32, 64];
/** In quarter samples: whole in every plane, whole in luma alone, and fractional in all. */
const COMPONENTS = [0, 4, 1];

/** What a stream allows of its parts. */
interface Limits {
  tools: CodingTools;
  model: TrafficModel & { chromaShift: { x: number; y: number } };
  hasBFrames: boolean;
}

/**
 * Reference samples, luma and chroma, for each luma sample of the worst coding unit that the tools allow. A part alone
 * may be worse, such as the thin one of an asymmetric pair.
 */
export function trafficBound(
  tools: CodingTools,
  chromaFormat: FrameFormat['chromaFormat'],
  hasBFrames: boolean = tools.bFrames !== 'off',
): number {
  const limits = { tools, model: { ...hevcUnits(8), chromaShift: chromaShifts(chromaFormat) }, hasBFrames };
  const sizes = UNIT_SIZES.filter((size) => typeof tools.ctb !== 'number' || size <= tools.ctb);
  const perSample = (size: number, worstOf: (part: Size) => number, isAsymmetric: boolean): number[] =>
    partitionsOf(size, isAsymmetric).map((parts) => parts.reduce((sum, part) => sum + worstOf(part), 0) / size ** 2);
  return Math.max(
    ...sizes.flatMap((size) => perSample(size, (part) => worstCodedPart(part, limits), tools.amp === 'on')),
    ...sizes.flatMap((size) => perSample(size, (part) => worstDirectPart(part, limits), true)),
  );
}

function partitionsOf(size: number, isAsymmetric: boolean): Size[][] {
  const cuts = isAsymmetric && size > 8 ? [size / 2, size / 4] : [size / 2];
  return [
    [{ width: size, height: size }],
    ...cuts.map((cut) => [cut, size - cut].map((height) => ({ width: size, height }))),
    ...cuts.map((cut) => [cut, size - cut].map((width) => ({ width, height: size }))),
  ];
}

/** A merged part is no worse than one that sends the same motion. */
function worstCodedPart(size: Size, limits: Limits): number {
  const { smallBi, mvImplicit } = limits.tools;
  const mayBeBi = limits.hasBFrames && (size.width + size.height > 12 || smallBi === 'on');
  const tools: PartToolName[] = mvImplicit === 'template' || mvImplicit === 'both' ? ['template'] : [];
  return Math.max(worstPart(size, 1, tools, limits), mayBeBi ? worstPart(size, 2, tools, limits) : 0);
}

function worstDirectPart(size: Size, limits: Limits): number {
  const { directP, directB, directHypotheses } = limits.tools;
  const worstOf = (method: string | null, lists: 1 | 2): number => {
    const tools: PartToolName[] = ['direct'];
    if (method === 'pixel') tools.push('carried');
    if (directHypotheses) tools.push('hypothesis');
    return method ? worstPart(size, lists, tools, limits) : 0;
  };
  // `direct-b` has one motion for 8x8 samples.
  const inB = size.width % 8 === 0 && size.height % 8 === 0 ? directB : null;
  return Math.max(worstOf(directP, 1), worstOf(inB, 1), worstOf(inB, 2));
}

function worstPart(size: Size, lists: 1 | 2, partTools: PartToolName[], limits: Limits): number {
  const { tools, model } = limits;
  const components = tools.fractionalMv === 'on' ? COMPONENTS : COMPONENTS.filter((value) => value % 4 === 0);
  const motions = components.flatMap((x) => components.map((y) => ({ mv: [x, y] as Vector, refIndex: 0, refPoc: 0 })));
  const parts = motions.flatMap((l0) =>
    (lists === 2 ? motions : [undefined]).map((l1): Part => ({ x: 0, y: 0, ...size, l0, l1, tools: partTools })),
  );
  const promise = promiseOf(tools);
  const samples = parts
    .filter((part) => !promise || !breaksPromise(part, promise, model.chromaShift))
    .map((part) => trafficOf({ ...part, tools: [...partTools, ...savingsOf(part, limits)] }, model))
    .map(({ luma, chroma }) => luma + chroma);
  return Math.max(0, ...samples);
}

/** What the decoder does to the part by the rules in the SPS. */
function savingsOf(part: Part, { tools, model }: Limits): PartToolName[] {
  if (tools.bandwidth === 'chroma-uni') {
    const isAffected = tools.chromaUni === 'all' || part.tools?.includes('direct');
    return isAffected && part.l1 && fitsIn(part, tools.bandwidthSize) ? ['chroma-uni'] : [];
  }
  const rounding = tools.bandwidth === 'decoder-round' && promiseOf({ ...tools, bandwidth: 'round' });
  return rounding && breaksPromise(part, rounding, model.chromaShift) ? ['rounded'] : [];
}
