// 7.17

import { clip3 } from '../../../common/math';
import { bitDepth, largestSample, roundShift } from '../../../superblock/samples';
import { RestorationUnit } from '../../records';
import { restorationOf, subYOf } from '../../state';
import { Frame, RESTORATION_UNIT_BYTES, RestorationType } from '../../structures';
import { planeHeight, planeWidth } from '../lines';
import { varianceScales } from '../tables';
import { read, write } from './planes';

class Source {
  static deblocked: usize = 0;
  static afterCdef: usize = 0;
  static plane: i32 = 0;
  static stripeStart: i32 = 0;
  static stripeEnd: i32 = 0;
}

function sourceSample(x: i32, y: i32): i32 {
  x = clip3(0, planeWidth(Source.plane) - 1, x);
  y = clip3(Source.stripeStart - 2, Source.stripeEnd + 2, clip3(0, planeHeight(Source.plane) - 1, y));
  const frame = y < Source.stripeStart || y > Source.stripeEnd ? Source.deblocked : Source.afterCdef;
  return read(changetype<Frame>(frame), Source.plane, x, y);
}

function wienerTap(taps: u32, offset: i32): i32 {
  if (offset) return i8(taps >> (8 * (3 - abs(offset))));
  return 128 - 2 * (wienerTap(taps, 1) + wienerTap(taps, 2) + wienerTap(taps, 3));
}

function wienerSample(unit: RestorationUnit, x: i32, y: i32): i32 {
  const round0 = bitDepth() == 12 ? 5 : 3;
  const offset = 1 << (bitDepth() + 6 - round0);
  const limit = (1 << (bitDepth() + 8 - round0)) - 1;
  let sum = 0;
  for (let dy = -3; dy <= 3; dy++) {
    let across = 0;
    for (let dx = -3; dx <= 3; dx++) across += wienerTap(unit.horizontalTaps, dx) * sourceSample(x + dx, y + dy);
    sum += wienerTap(unit.verticalTaps, dy) * clip3(-offset, limit - offset, roundShift(across, round0));
  }
  return roundShift(sum, 14 - round0);
}

/** A * sample + B, for the box around one place. */
function boxEstimate(x: i32, y: i32, radius: i32, scale: i32, sample: i32): i32 {
  const n = (2 * radius + 1) * (2 * radius + 1);
  let squares = 0;
  let sum = 0;
  for (let dy = -radius; dy <= radius; dy++) {
    for (let dx = -radius; dx <= radius; dx++) {
      const c = sourceSample(x + dx, y + dy);
      squares += c * c;
      sum += c;
    }
  }
  const d = roundShift(sum, bitDepth() - 8);
  const p = max(0, roundShift(squares, 2 * (bitDepth() - 8)) * n - d * d);
  const z = i32((i64(p) * scale + (1 << 19)) >> 20);
  const a = z >= 255 ? 256 : z == 0 ? 1 : ((z << 8) + z / 2) / (z + 1);
  const oneOverN = (4096 + n / 2) / n;
  return a * sample + i32((i64(256 - a) * sum * oneOverN + 2048) >> 12);
}

function boxFilter(unit: RestorationUnit, pass: i32, x: i32, y: i32): i32 {
  const scale = i32(load<u16>(varianceScales() + 4 * i32(unit.set) + 2 * pass));
  const sample = sourceSample(x, y);
  if (!scale) return sample << 4;
  let sum = 0;
  for (let dy = -1; dy <= 1; dy++) {
    if (pass == 0 && !((y + dy) & 1)) continue;
    for (let dx = -1; dx <= 1; dx++) {
      const weight = pass == 0 ? (dx ? 5 : 6) : dx && dy ? 3 : 4;
      sum += weight * boxEstimate(x + dx, y + dy, 2 - pass, scale, sample);
    }
  }
  return roundShift(sum, pass == 0 && y & 1 ? 8 : 9);
}

function selfGuidedSample(unit: RestorationUnit, x: i32, y: i32): i32 {
  const w0 = i32(unit.xqd0);
  const w1 = i32(unit.xqd1);
  const sum =
    w1 * (sourceSample(x, y) << 4) + w0 * boxFilter(unit, 0, x, y) + (128 - w0 - w1) * boxFilter(unit, 1, x, y);
  return roundShift(sum, 11);
}

export function restorePlain(to: Frame, deblocked: Frame, afterCdef: Frame, plane: i32): void {
  const restoration = restorationOf(plane);
  const subY = subYOf(plane);
  Source.deblocked = changetype<usize>(deblocked);
  Source.afterCdef = changetype<usize>(afterCdef);
  Source.plane = plane;
  for (let y = 0; y < planeHeight(plane); y++) {
    Source.stripeStart = ((((y << subY) + 8) & ~63) - 8) >> subY;
    Source.stripeEnd = Source.stripeStart + (64 >> subY) - 1;
    const unitRow = min(restoration.unitRows - 1, (y + (8 >> subY)) >> restoration.log2Size);
    for (let x = 0; x < planeWidth(plane); x++) {
      const index = unitRow * restoration.unitCols + min(restoration.unitCols - 1, x >> restoration.log2Size);
      const unit = changetype<RestorationUnit>(restoration.units + index * RESTORATION_UNIT_BYTES);
      let sample = sourceSample(x, y);
      if (restoration.type && unit.type == RestorationType.Wiener) sample = wienerSample(unit, x, y);
      if (restoration.type && unit.type == RestorationType.SelfGuided) sample = selfGuidedSample(unit, x, y);
      write(to, plane, x, y, clip3(0, largestSample(), sample));
    }
  }
}
