// Block data of a codec that does not exist, with other units than any that does.
import { BlockMode, PartTool } from '../../src/blocks/layout.js';

const UNUSED_LIST = [-1, 0, 0, 0];
const intraPart = (x, y, mode) => [x, y, 4, 4, mode, -1, UNUSED_LIST, UNUSED_LIST];
const rows = (table) => Int32Array.from(table.flat(2));

/** 32x8 samples: four intra blocks of 4x4, then inter blocks of 8x8 and 16x8 with oblong transforms. */
export function madeUpTables() {
  return {
    index: 3,
    poc: 6,
    type: 'B',
    timestamp: 120_000,
    codedWidth: 32,
    codedHeight: 8,
    layout: {
      codec: 'made-up',
      minBlockSize: 4,
      vectorUnit: 8,
      qpRange: [0, 255],
      intraModes: [
        { name: 'flat', source: 'mean' },
        { name: 'smooth', source: 'plane' },
        { name: 'sideways', source: [-1, 0] },
        { name: 'downwards', source: [0, -1] },
      ],
      mergeName: 'Nearest',
      unitSize: 16,
      tileColumns: [16],
      tileRows: [],
      wavefronts: false,
      chromaShift: { x: 1, y: 1 },
      lumaTaps: 4,
      chromaTaps: 2,
    },
    sliceDataBits: 132,
    blocks: rows([
      [0, 0, 4, 4, BlockMode.Intra, 255, 0, 1, 0, 1, 48, 0, 0, 0],
      [4, 0, 4, 4, BlockMode.Intra, 50, 1, 1, 1, 1, 16, 0, 0, 0],
      [0, 4, 4, 4, BlockMode.Intra, 135, 2, 1, 2, 1, 4, 0, 0, 0],
      [4, 4, 4, 4, BlockMode.Intra, 100, 3, 1, 3, 1, 0, 0, 0, 0],
      [8, 0, 8, 8, BlockMode.Inter, 200, 4, 2, 4, 2, 64, 0, 0, 0],
      [16, 0, 16, 8, BlockMode.Skip, 165, 6, 1, 6, 4, 0, 1, 0, 0],
    ]),
    parts: rows([
      intraPart(0, 0, 2),
      intraPart(4, 0, 3),
      intraPart(0, 4, 1),
      intraPart(4, 4, 0),
      [8, 0, 4, 8, ~PartTool.Median, -1, [0, 2, -1, 0], UNUSED_LIST],
      [12, 0, 4, 8, -1, 1, UNUSED_LIST, [0, 7, 16, -19]],
      [16, 0, 16, 8, -1, 0, [1, 5, 52, 0], UNUSED_LIST],
    ]),
    transforms: rows([
      [0, 0, 4, 1],
      [4, 0, 4, 0],
      [0, 4, 4, 0],
      [4, 4, 4, 0],
      [8, 0, 8, 1],
      [8, 4, 8, 0],
      ...[16, 20, 24, 28].map((x) => [x, 0, 4, Number(x === 20)]),
    ]),
    transformHeights: Int32Array.of(4, 4, 4, 4, 4, 4, 8, 8, 8, 8),
  };
}
