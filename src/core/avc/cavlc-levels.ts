// 7.3.5.3.2 and 9.2: the levels of one block in CAVLC.
//
// No code word has more than three bits after its first 1. So a table has eight entries for each number of leading
// zeros, each with the value above the length.

import { floorLog2 } from '../common/math';
import { Bits, peekAt, topBits } from './bits';
import { COEFF_TOKEN_CODES, RUN_BEFORE_CODES, TOTAL_ZEROS_CODES } from './code-words';
import { placeLevel, Scaling } from './levels';
import { CODE_TABLES, WORKSPACE } from './memory-map';
import { Mb, Thread } from './state';

enum Table {
  Token = 0,
  TokenOf4 = 3,
  TokenOf8 = 4,
  ZerosOf16 = 5,
  ZerosOf4 = 20,
  ZerosOf8 = 23,
  Run = 30,
}

const TABLE_BYTES = 256;
const MAX_ZEROS = 15;
/** No valid level needs more. */
const MAX_LEVEL_PREFIX = 25;

export function initCodeTables(): void {
  let codes = COEFF_TOKEN_CODES;
  for (let table = 0; table < Table.ZerosOf16; table++) {
    codes = fillTable(table, codes, table == Table.TokenOf4 ? 20 : table == Table.TokenOf8 ? 36 : 68);
  }
  codes = TOTAL_ZEROS_CODES;
  for (let total = 1; total < 16; total++) codes = fillTable(Table.ZerosOf16 + total - 1, codes, 17 - total);
  for (let total = 1; total < 4; total++) codes = fillTable(Table.ZerosOf4 + total - 1, codes, 5 - total);
  for (let total = 1; total < 8; total++) codes = fillTable(Table.ZerosOf8 + total - 1, codes, 9 - total);
  codes = RUN_BEFORE_CODES;
  for (let left = 1; left < 8; left++) codes = fillTable(Table.Run + left - 1, codes, left < 7 ? left + 1 : 15);
}

/** Returns the end of the codes. */
function fillTable(table: i32, codes: usize, count: i32): usize {
  for (let value = 0; value < count; value++, codes += 4) {
    const marked = load<i32>(codes);
    if (!marked) continue;
    const length = floorLog2(marked);
    const word = marked ^ (1 << length);
    const tail = floorLog2(word);
    const first = word ? (length - 1 - tail) * 8 + ((word << (3 - tail)) & 7) : length * 8;
    const end = word ? first + (8 >> tail) : TABLE_BYTES / 2;
    for (let at = first; at < end; at++) store<u16>(CODE_TABLES + table * TABLE_BYTES + at * 2, (value << 8) | length);
  }
  return codes;
}

/** 0 if there is no such word. */
// @inline
function lookUp(table: i32, bits: u64): i32 {
  const zeros = clz(bits | (u64(1) << (63 - MAX_ZEROS)));
  return load<u16>(table * TABLE_BYTES + i32(zeros) * 16 + (i32((bits << zeros) >> 59) & 14), CODE_TABLES);
}

// @inline
function tokenOf(nC: i32, length: i32, bits: u64): i32 {
  if (length < 15) return lookUp(length == 4 ? Table.TokenOf4 : Table.TokenOf8, bits);
  if (nC < 8) return lookUp(Table.Token + min(nC >> 1, 2), bits);
  const word = topBits(bits, 6);
  return ((word == 3 ? 0 : word + 4) << 8) | 6;
}

/** A block of `length` levels whose `Scaling.entries` are `pitch` bytes apart. Returns TotalCoeff. */
export function readLevels(block: usize, length: i32, nC: i32, pitch: i32): i32 {
  const first = Bits.first;
  let position = Bits.position;
  const token = tokenOf(nC, length, peekAt(first, position));
  position += token & 255;
  const total = token >> 10;
  const trailingOnes = (token >> 8) & 3;
  if (total == 0) {
    Bits.position = position;
    return token ? 0 : fault();
  }
  if (total > length || trailingOnes > total) return fault();

  const levels = Thread.scratch + WORKSPACE;
  if (!PARSE_ONLY) {
    const signs = i32(peekAt(first, position) >> 32);
    store<i32>(levels, (signs >> 31) | 1);
    store<i32>(levels, ((signs << 1) >> 31) | 1, 4);
    store<i32>(levels, ((signs << 2) >> 31) | 1, 8);
  }
  position += trailingOnes;

  // 9.2.2.1
  let suffixLength = i32(total > 10) & i32(trailingOnes < 3);
  let bonus = i32(trailingOnes < 3) << 1;
  for (let index = trailingOnes; index < total; index++) {
    const bits = peekAt(first, position);
    const prefix = i32(clz(bits));
    let suffixSize = suffixLength;
    let code = (prefix << suffixLength) + bonus;
    if (prefix >= 15) {
      if (prefix > MAX_LEVEL_PREFIX) return fault();
      suffixSize = prefix - 3;
      code = (15 << max(suffixLength, 1)) + (1 << suffixSize) - 4096 + bonus;
    } else if (prefix == 14 && suffixLength == 0) suffixSize = 4;
    code += topBits(bits << (prefix + 1), suffixSize);
    position += prefix + 1 + suffixSize;
    const size = (code >> 1) + 1;
    if (!PARSE_ONLY) store<i32>(levels + index * 4, (size ^ -(code & 1)) + (code & 1));
    suffixLength = max(suffixLength, 1);
    suffixLength += i32(size > 3 << (suffixLength - 1)) & i32(suffixLength < 6);
    bonus = 0;
  }

  // 9.2.3
  let zerosLeft = 0;
  if (total < length) {
    const tables = length >= 15 ? Table.ZerosOf16 : length == 4 ? Table.ZerosOf4 : Table.ZerosOf8;
    const zeros = lookUp(tables + total - 1, peekAt(first, position));
    position += zeros & 255;
    zerosLeft = zeros >> 8;
    if (total + zerosLeft > length) return fault();
  }
  const shift = Scaling.shift;
  let entry = Scaling.entries + (total + zerosLeft - 1) * pitch;
  placeLevel(block, load<u32>(entry), load<i32>(levels), shift);
  for (let index = 1; index < total; index++) {
    if (zerosLeft) {
      const run = lookUp(Table.Run + min(zerosLeft, 7) - 1, peekAt(first, position));
      position += run & 255;
      zerosLeft -= run >> 8;
      if (zerosLeft < 0) return fault();
      entry -= (run >> 8) * pitch;
    } else if (PARSE_ONLY) break;
    entry -= pitch;
    placeLevel(block, load<u32>(entry), load<i32>(levels + index * 4), shift);
  }
  Bits.position = position;
  return total;
}

// @inline
function fault(): i32 {
  Mb.isFaulty = true;
  return 0;
}
