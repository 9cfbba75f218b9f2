// AssemblyScript. Each export runs one SIMD kernel or its plain twin, on planes whose stride is STRIDE.

import { initDctTables } from './dct-matrix';
import { IntraMode } from './intra-tables';
import {
  deblockHorizontalChroma,
  deblockHorizontalLuma,
  deblockVerticalChroma,
  deblockVerticalLuma,
} from './kernels/deblock';
import { interpolate, Sink } from './kernels/interpolation';
import { predictAngular, predictDc, predictPlanar, smoothLine } from './kernels/intra';
import { offsetBands, offsetEdges } from './kernels/sao';
import { addDc, addTransformed, coefficientOffset } from './kernels/transform';
import { weigh } from './kernels/weighting';
import { COEFFICIENTS, LUMA_RESIDUAL, PREDICTION_BYTES, PREDICTIONS, SAO_STRIDE } from './memory-map';
import { deblockChromaPlain, deblockLumaPlain } from './plain/deblock';
import { interpolatePlain, weighPlain } from './plain/interpolation';
import { predictPlain, smoothLinePlain } from './plain/intra';
import { offsetBandsPlain, offsetEdgesPlain } from './plain/sao';
import { addResidual, inverseTransform } from './plain/transform';
import { Thread } from './state';

const STRIDE: usize = SAO_STRIDE;
const SOURCE_STRIDE: usize = 256;
let simd = false;
let wide = false;
let depth = 8;

export function init(scratch: usize): void {
  initDctTables();
  Thread.scratch = scratch;
}

export function choose(useSimd: bool, bitDepth: i32): void {
  simd = useSimd;
  depth = bitDepth;
  wide = bitDepth > 8;
  Thread.sampleShift = i32(wide);
}

function predict(taps: i32, sink: Sink, to: usize, from: usize, width: i32, height: i32, fractions: i32): void {
  const xFrac = fractions & 7;
  const yFrac = fractions >> 3;
  if (!simd) interpolatePlain(taps, to, from, SOURCE_STRIDE, width, height, xFrac, yFrac, depth);
  else if (wide) interpolate<u16>(taps, sink, to, STRIDE, from, SOURCE_STRIDE, width, height, xFrac, yFrac);
  else interpolate<u8>(taps, sink, to, STRIDE, from, SOURCE_STRIDE, width, height, xFrac, yFrac);
}

/** `second` is 0 for one prediction; `log2Denom` is -1 for no weights. */
export function inter(
  to: usize,
  taps: i32,
  width: i32,
  height: i32,
  first: usize,
  firstFractions: i32,
  second: usize,
  secondFractions: i32,
  log2Denom: i32,
  w0: i32,
  w1: i32,
  offsets: i32,
): void {
  const a = Thread.scratch + PREDICTIONS;
  const b = second ? a + PREDICTION_BYTES : a;
  if (simd && log2Denom < 0) {
    predict(taps, second ? Sink.Keep : Sink.Round, second ? a : to, first, width, height, firstFractions);
    if (second) predict(taps, Sink.Average, to, second, width, height, secondFractions);
    return;
  }
  predict(taps, Sink.Keep, a, first, width, height, firstFractions);
  if (second) predict(taps, Sink.Keep, b, second, width, height, secondFractions);
  const log2Wd = max(log2Denom, 0) + 14 - depth;
  const offset = (offsets + 1) << log2Wd;
  if (!simd) weighPlain(to, STRIDE, a, b, width, height, w0, w1, offset, log2Wd + 1, depth);
  else if (wide) weigh<u16>(to, STRIDE, a, b, width, height, w0, w1, offset, log2Wd + 1);
  else weigh<u8>(to, STRIDE, a, b, width, height, w0, w1, offset, log2Wd + 1);
}

/** `levels` has 32 values of 16 bits in each row. */
export function transform(to: usize, levels: usize, log2Size: i32, isDst: bool, lastX: i32, lastY: i32): void {
  const residual = Thread.scratch + LUMA_RESIDUAL;
  if (simd && lastX + lastY == 0 && !isDst) {
    if (wide) addDc<u16>(to, STRIDE, 1 << log2Size, load<i16>(levels));
    else addDc<u8>(to, STRIDE, 1 << log2Size, load<i16>(levels));
    return;
  }
  if (!simd) memory.fill(residual, 0, 4 << (2 * log2Size));
  for (let y = 0; y <= lastY; y++) {
    for (let x = 0; x <= lastX; x++) {
      const level = load<i16>(levels + 2 * (32 * y + x));
      if (simd) store<i16>(Thread.scratch + COEFFICIENTS + coefficientOffset((x << 5) | y), level);
      else store<i32>(residual + 4 * ((y << log2Size) + x), level);
    }
  }
  if (!simd) {
    inverseTransform(residual, log2Size, isDst, 15, 20 - depth);
    addResidual(to, STRIDE, residual, log2Size, depth);
  } else if (wide) addTransformed<u16>(to, STRIDE, log2Size, isDst, lastX, lastY);
  else addTransformed<u8>(to, STRIDE, log2Size, isDst, lastX, lastY);
}

function predictIntra<S>(to: usize, above: usize, left: usize, log2Size: i32, mode: i32, isSoft: bool): void {
  if (mode == IntraMode.Planar) predictPlanar<S>(to, STRIDE, above, left, log2Size);
  else if (mode == IntraMode.Dc) predictDc<S>(to, STRIDE, above, left, log2Size, isSoft);
  else predictAngular<S>(to, STRIDE, above, left, 1 << log2Size, mode);
}

export function intra(to: usize, above: usize, left: usize, log2Size: i32, mode: i32, isSoft: bool): void {
  if (!simd) predictPlain(to, STRIDE, above, left, log2Size, mode, isSoft);
  else if (wide) predictIntra<u16>(to, above, left, log2Size, mode, isSoft);
  else predictIntra<u8>(to, above, left, log2Size, mode, isSoft);
}

export function smooth(to: usize, line: usize, length: i32): void {
  if (simd) smoothLine(to, line, length);
  else smoothLinePlain(to, line, length);
}

export function deblockLuma(at: usize, isVertical: bool, beta: i32, firstTc: i32, secondTc: i32): void {
  const across = isVertical ? usize(1 + i32(wide)) : STRIDE;
  const along = isVertical ? STRIDE : usize(1 + i32(wide));
  if (!simd) {
    deblockLumaPlain(at, across, along, beta, firstTc, 0, depth);
    deblockLumaPlain(at + 4 * along, across, along, beta, secondTc, 0, depth);
  } else if (isVertical && wide) deblockVerticalLuma<u16>(at, STRIDE, beta, firstTc, secondTc);
  else if (isVertical) deblockVerticalLuma<u8>(at, STRIDE, beta, firstTc, secondTc);
  else if (wide) deblockHorizontalLuma<u16>(at, STRIDE, beta, firstTc, secondTc);
  else deblockHorizontalLuma<u8>(at, STRIDE, beta, firstTc, secondTc);
}

export function deblockChroma(cb: usize, cr: usize, isVertical: bool, cbTc: i32, crTc: i32): void {
  const across = isVertical ? usize(1 + i32(wide)) : STRIDE;
  const along = isVertical ? STRIDE : usize(1 + i32(wide));
  if (!simd) {
    deblockChromaPlain(cb, across, along, cbTc, 0, depth);
    deblockChromaPlain(cr, across, along, crTc, 0, depth);
  } else if (isVertical && wide) deblockVerticalChroma<u16>(cb, cr, STRIDE, cbTc, crTc);
  else if (isVertical) deblockVerticalChroma<u8>(cb, cr, STRIDE, cbTc, crTc);
  else if (wide) deblockHorizontalChroma<u16>(cb, cr, STRIDE, cbTc, crTc);
  else deblockHorizontalChroma<u8>(cb, cr, STRIDE, cbTc, crTc);
}

export function saoBands(to: usize, from: usize, width: i32, height: i32, offsets: usize, band: i32): void {
  if (!simd) offsetBandsPlain(to, from, SOURCE_STRIDE, width, height, offsets, band, depth);
  else if (wide) offsetBands<u16>(to, from, SOURCE_STRIDE, width, height, offsets, band);
  else offsetBands<u8>(to, from, SOURCE_STRIDE, width, height, offsets, band);
}

export function saoEdges(
  to: usize,
  from: usize,
  above: usize,
  width: i32,
  height: i32,
  offsets: usize,
  edgeClass: i32,
): void {
  if (!simd) offsetEdgesPlain(to, from, SOURCE_STRIDE, above, width, height, offsets, edgeClass, depth);
  else if (wide) offsetEdges<u16>(to, from, SOURCE_STRIDE, above, width, height, offsets, edgeClass);
  else offsetEdges<u8>(to, from, SOURCE_STRIDE, above, width, height, offsets, edgeClass);
}
