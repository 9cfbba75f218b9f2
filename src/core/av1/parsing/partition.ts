// 5.11.4: how a superblock is cut into blocks.

import { blockAt, Pic } from '../state';
import { Partition } from '../symbols';
import { readBlock } from './block';
import { Cdf } from './cdf-layout';
import { readFixedFlag, readOfFour, readOfMany } from './coder';
import { Parser } from './neighbours';
import { cdfAt } from './scratch';

const LOG2_8 = 1;
const LOG2_128 = 5;

/** `hasCorner`: the place above and to the right of the square is parsed before it. */
export function readPartition(column: i32, row: i32, log2: i32, hasCorner: bool): void {
  const halfLog2 = log2 - 1;
  const middleColumn = column + (1 << halfLog2);
  const middleRow = row + (1 << halfLog2);
  const hasColumns = middleColumn < Pic.columns;
  const hasRows = middleRow < Pic.rows;
  const kind = readKind(column, row, log2, hasColumns, hasRows);
  switch (kind) {
    case Partition.None:
      readBlock(column, row, log2, log2, kind, hasCorner);
      break;
    case Partition.Split:
      readQuarter(column, row, halfLog2, true);
      if (hasColumns) readQuarter(middleColumn, row, halfLog2, hasCorner);
      if (hasRows) readQuarter(column, middleRow, halfLog2, true);
      if (hasRows && hasColumns) readQuarter(middleColumn, middleRow, halfLog2, false);
      break;
    case Partition.Horizontal:
      readBlock(column, row, log2, halfLog2, kind, hasCorner);
      if (hasRows) readBlock(column, middleRow, log2, halfLog2, kind, false);
      break;
    case Partition.Vertical:
      readBlock(column, row, halfLog2, log2, kind, true);
      if (hasColumns) readBlock(middleColumn, row, halfLog2, log2, kind, hasCorner);
      break;
    case Partition.HorizontalA:
      readBlock(column, row, halfLog2, halfLog2, kind, true);
      readBlock(middleColumn, row, halfLog2, halfLog2, kind, hasCorner);
      readBlock(column, middleRow, log2, halfLog2, kind, false);
      break;
    case Partition.HorizontalB:
      readBlock(column, row, log2, halfLog2, kind, hasCorner);
      readBlock(column, middleRow, halfLog2, halfLog2, kind, true);
      readBlock(middleColumn, middleRow, halfLog2, halfLog2, kind, false);
      break;
    case Partition.VerticalA:
      readBlock(column, row, halfLog2, halfLog2, kind, true);
      readBlock(column, middleRow, halfLog2, halfLog2, kind, false);
      readBlock(middleColumn, row, halfLog2, log2, kind, hasCorner);
      break;
    case Partition.VerticalB:
      readBlock(column, row, halfLog2, log2, kind, true);
      readBlock(middleColumn, row, halfLog2, halfLog2, kind, hasCorner);
      readBlock(middleColumn, middleRow, halfLog2, halfLog2, kind, false);
      break;
    case Partition.Horizontal4:
      for (let strip = 0, y = row; strip < 4 && y < Pic.rows; strip++, y += 1 << (log2 - 2)) {
        readBlock(column, y, log2, log2 - 2, kind, hasCorner && strip == 0);
      }
      break;
    default:
      for (let strip = 0, x = column; strip < 4 && x < Pic.columns; strip++, x += 1 << (log2 - 2)) {
        readBlock(x, row, log2 - 2, log2, kind, hasCorner || strip < 3);
      }
  }
}

// @inline
function readQuarter(column: i32, row: i32, log2: i32, hasCorner: bool): void {
  if (log2 > 0) readPartition(column, row, log2, hasCorner);
  else readBlock(column, row, 0, 0, Partition.Split, hasCorner);
}

// @inline
function readKind(column: i32, row: i32, log2: i32, hasColumns: bool, hasRows: bool): Partition {
  const isFinerAbove = row > Parser.firstRow && i32(blockAt(column, row - 1).w4) < 1 << log2;
  const isFinerLeft = column > Parser.firstColumn && i32(blockAt(column - 1, row).h4) < 1 << log2;
  const cdf = cdfAt(Cdf.Partition, 32 * (4 * (log2 - LOG2_8) + 2 * i32(isFinerLeft) + i32(isFinerAbove)));
  const kinds = log2 == LOG2_128 ? 8 : 10;
  if (!hasColumns || !hasRows) return readKindAtEdge(cdf, kinds, hasColumns, hasRows);
  return log2 == LOG2_8 ? readOfFour(cdf) : readOfMany(cdf, kinds);
}

const CUT_TOP =
  (1 << Partition.Vertical) |
  (1 << Partition.Split) |
  (1 << Partition.HorizontalA) |
  (1 << Partition.VerticalA) |
  (1 << Partition.VerticalB) |
  (1 << Partition.Vertical4);
const CUT_LEFT =
  (1 << Partition.Horizontal) |
  (1 << Partition.Split) |
  (1 << Partition.HorizontalA) |
  (1 << Partition.HorizontalB) |
  (1 << Partition.VerticalA) |
  (1 << Partition.Horizontal4);

/** The half inside the frame is split with the probability of all the kinds that would cut it. */
function readKindAtEdge(cdf: usize, kinds: i32, hasColumns: bool, hasRows: bool): Partition {
  if (!hasColumns && !hasRows) return Partition.Split;
  const cutting = hasColumns ? CUT_TOP : CUT_LEFT;
  let probability = 0;
  for (let kind = 1; kind < kinds; kind++) {
    const ofLater = kind < kinds - 1 ? i32(load<u16>(cdf + 2 * kind)) : 0;
    if ((cutting >> kind) & 1) probability += i32(load<u16>(cdf + 2 * kind - 2)) - ofLater;
  }
  return readFixedFlag(probability) ? Partition.Split : hasColumns ? Partition.Horizontal : Partition.Vertical;
}
