// What the first blocks of a superblock send for all of it: the CDEF index (5.11.56), and the changes to the quantizer
// index and to the loop filter's levels (5.11.12, 5.11.13).

import { clip3 } from '../../common/math';
import { Block } from '../records';
import { cdefUnitAt, job, Pic } from '../state';
import { Cdf } from './cdf-layout';
import { readLiteral, readOfFour } from './coder';
import { Here } from './neighbours';
import { cdfAt } from './scratch';

export class Running {
  /** CurrentQIndex */
  static qIndex: i32 = 0;
  /** What it was before this superblock. */
  static previousQIndex: i32 = 0;
  static deltaLf: u32 = 0;
  /** ReadDeltas */
  static awaitsDeltas: bool = false;
}

export function clearCdefUnits(column: i32, row: i32): void {
  for (let y = row; y < row + Pic.superblockSide; y += 16) {
    for (let x = column; x < column + Pic.superblockSide; x += 16) {
      const unit = cdefUnitAt(x, y);
      unit.coded = 0;
      unit.index = -1;
    }
  }
}

/** For a block that is not skipped. */
export function readCdefIndex(): void {
  const first = cdefUnitAt(Here.column, Here.row);
  if (first.index < 0) first.index = readLiteral(job().cdef_bits);
  const rowMask = ((1 << min((Here.w4 + 1) >> 1, 8)) - 1) << ((Here.column >> 1) & 7);
  const rows: u64 = 0x0101010101010101 >> u64(64 - 8 * min((Here.h4 + 1) >> 1, 8));
  const coded = (rows * u64(rowMask)) << u64(8 * ((Here.row >> 1) & 7));
  first.coded |= coded;
  if (Here.w4 + Here.h4 <= 32) return;
  for (let y = 0; y < Here.h4; y += 16) {
    for (let x = 0; x < Here.w4; x += 16) {
      const unit = cdefUnitAt(Here.column + x, Here.row + y);
      unit.coded = coded;
      unit.index = first.index;
    }
  }
}

export function readDeltas(block: Block): void {
  Running.awaitsDeltas = false;
  if (block.skip && Here.w4 == Pic.superblockSide && Here.h4 == Pic.superblockSide) return;
  const change = readDelta(cdfAt(Cdf.DeltaQ));
  if (change) Running.qIndex = clip3(1, 255, Running.qIndex + (change << job().delta_q_res));
  if (!job().delta_lf_present) return;
  const isMulti = job().delta_lf_multi != 0;
  const count = isMulti ? 2 + 2 * i32(Pic.hasChroma) : 1;
  for (let which = 0; which < count; which++) {
    const delta = readDelta(isMulti ? cdfAt(Cdf.DeltaLfMulti, 8 * which) : cdfAt(Cdf.DeltaLf));
    const shift: u32 = 8 * which;
    const level = clip3(-63, 63, i32(i8(Running.deltaLf >> shift)) + (delta << job().delta_lf_res));
    Running.deltaLf = (Running.deltaLf & ~(u32(255) << shift)) | (u32(level & 255) << shift);
  }
}

function readDelta(cdf: usize): i32 {
  let size = readOfFour(cdf);
  if (size == 3) {
    const bits = readLiteral(3) + 1;
    size = readLiteral(bits) + (1 << bits) + 1;
  }
  return size && readLiteral(1) ? -size : size;
}
