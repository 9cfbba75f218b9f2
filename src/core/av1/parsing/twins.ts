// The parts of the parser that tests compare with the specification's formulas.

import { vectorOf } from '../../common/vectors';
import { Block } from '../records';
import { Pic } from '../state';
import { Here, Parser } from './neighbours';
import { copiesFinishedSamples } from './vectors';

export { bitsRead, endsRightly, hasOverrun, initCoderTables, readLiteral, readSymbol, startCoder } from './coder';

export function setFormat(superblockSide: i32, subX: i32, subY: i32): void {
  Pic.superblockSide = superblockSide;
  Pic.subX = subX;
  Pic.subY = subY;
}

export function setTile(firstColumn: i32, endColumn: i32, firstRow: i32, endRow: i32): void {
  Parser.firstColumn = firstColumn;
  Parser.endColumn = endColumn;
  Parser.firstRow = firstRow;
  Parser.endRow = endRow;
}

export function setBlock(column: i32, row: i32, w4: i32, h4: i32): void {
  Here.column = column;
  Here.row = row;
  Here.w4 = w4;
  Here.h4 = h4;
}

/** `record` has room for a `Block`. The vector counts whole samples. */
export function acceptsCopy(record: usize, hasChroma: bool, x: i32, y: i32): bool {
  const block = changetype<Block>(record);
  block.hasChroma = hasChroma;
  block.mv0 = vectorOf(8 * x, 8 * y);
  return copiesFinishedSamples(block);
}
