// 7.12.3 and 7.13.3, a sample at a time, as the specification has them.

import { clip3 } from '../../../common/math';
import { bitDepth, largestSample, loadSample, SAMPLE_SHIFT, storeSample } from '../../../superblock/samples';
import { endOf, levelColumn, levelOf, levelRow, levelsOf, Transform } from '../../records';
import { txHeightLog2, txWidthLog2 } from '../../sizes';
import { Quantizer } from '../dequantization';
import { columnKindOf, Kind, rowKindOf, rowShiftOf } from '../kinds';
import { Matrix, weightAt } from '../matrices';
import {
  clampToBits,
  inverseAdst,
  inverseDct,
  inverseIdentity,
  inverseWalshHadamard,
  Precision,
  round2,
  setValue,
  valueAt,
} from './lines';

const VALUES_BYTES = 64 * 64 * 4;
/** Dequant, and then Residual. */
const VALUES = memory.data(VALUES_BYTES);

function placeOf(row: i32, column: i32): usize {
  return VALUES + 4 * (64 * row + column);
}

function dequantizeAll(transform: Transform, area: i32): void {
  const dqDenom = area > 1024 ? 4 : area > 256 ? 2 : 1;
  memory.fill(VALUES, 0, VALUES_BYTES);
  for (let next = levelsOf(transform); next < endOf(transform); next += 4) {
    const word = load<i32>(next);
    const i = levelRow(word);
    const j = levelColumn(word);
    const q: i64 = i || j ? Quantizer.ac : Quantizer.dc;
    const dq = levelOf(word) * (Matrix.first ? round2(q * weightAt(j, i), 5) : q);
    const magnitude = (abs(dq) & 0xffffff) / dqDenom;
    store<i32>(placeOf(i, j), i32(clampToBits(dq < 0 ? -magnitude : magnitude, 8 + bitDepth())));
  }
}

function transformLine(kind: Kind, n: i32): void {
  if (kind == Kind.Dct) inverseDct(n);
  else if (kind == Kind.Identity) inverseIdentity(n);
  else inverseAdst(n);
}

/** Returns whether the levels conform. */
export function addResidualPlain(at: usize, stride: usize, transform: Transform, isLossless: bool): bool {
  const log2W = txWidthLog2(transform.size) + 2;
  const log2H = txHeightLog2(transform.size) + 2;
  const w = 1 << log2W;
  const h = 1 << log2H;
  const rowKind = rowKindOf(transform.type);
  const columnKind = columnKindOf(transform.type);
  const columnBits = max(bitDepth() + 6, 16);
  dequantizeAll(transform, w * h);
  Precision.isExceeded = false;

  Precision.bits = bitDepth() + 8;
  for (let i = 0; i < h; i++) {
    for (let j = 0; j < w; j++) {
      const value: i64 = load<i32>(placeOf(i, j));
      setValue(j, abs(log2W - log2H) == 1 ? round2(value * 2896, 12) : value);
    }
    if (isLossless) inverseWalshHadamard(2);
    else transformLine(rowKind, log2W);
    const rowShift = isLossless ? 0 : rowShiftOf(transform.size);
    for (let j = 0; j < w; j++) store<i32>(placeOf(i, j), i32(clampToBits(round2(valueAt(j), rowShift), columnBits)));
  }

  Precision.bits = columnBits;
  for (let j = 0; j < w; j++) {
    for (let i = 0; i < h; i++) setValue(i, load<i32>(placeOf(i, j)));
    if (isLossless) inverseWalshHadamard(0);
    else transformLine(columnKind, log2H);
    for (let i = 0; i < h; i++) {
      const residual = round2(valueAt(i), isLossless ? 0 : 4);
      if (isLossless && residual != clampToBits(residual, 1 + bitDepth())) Precision.isExceeded = true;
      const x = rowKind == Kind.FlippedAdst ? w - 1 - j : j;
      const y = columnKind == Kind.FlippedAdst ? h - 1 - i : i;
      const sample = at + y * stride + (x << SAMPLE_SHIFT);
      storeSample(sample, clip3(0, largestSample(), loadSample(sample) + i32(residual)));
    }
  }
  return !Precision.isExceeded;
}
