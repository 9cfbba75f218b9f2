import { inRange, repeat } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';

/**
 * ScalingFactor[sizeId][matrixId], each matrix row by row (index y * size + x). sizeId 0 to 3 is 4x4 to 32x32;
 * matrixId is cIdx for intra and cIdx + 3 for inter, at every size.
 */
export type ScalingFactors = Uint8Array[][];

interface ScalingList {
  /** In up-right diagonal order. */
  coefficients: number[];
  dc: number;
}

const MATRICES = 6;
const FLAT = 16;

// Table 7-6
// prettier-ignore
const DEFAULT_INTRA = [
  16, 16, 16, 16, 16, 16, 16, 16, 16, 16, 17, 16, 17, 16, 17, 18, 17, 18, 18, 17, 18, 21, 19, 20, 21, 20, 19, 21, 24, 22, 22, 24,
  24, 22, 22, 24, 25, 25, 27, 30, 27, 25, 25, 29, 31, 35, 35, 31, 29, 36, 41, 44, 41, 36, 47, 54, 54, 47, 65, 70, 65, 88, 88, 115,
];
// prettier-ignore
const DEFAULT_INTER = [
  16, 16, 16, 16, 16, 16, 16, 16, 16, 16, 17, 17, 17, 17, 17, 18, 18, 18, 18, 18, 18, 20, 20, 20, 20, 20, 20, 20, 24, 24, 24, 24,
  24, 24, 24, 24, 25, 25, 25, 25, 25, 25, 25, 28, 28, 28, 28, 28, 28, 33, 33, 33, 33, 33, 41, 41, 41, 41, 54, 54, 54, 71, 71, 91,
];

function defaultList(sizeId: number, matrixId: number): ScalingList {
  if (sizeId === 0) return { coefficients: repeat(16, () => FLAT), dc: FLAT };
  return { coefficients: matrixId < 3 ? DEFAULT_INTRA : DEFAULT_INTER, dc: FLAT };
}

export function defaultScalingFactors(): ScalingFactors {
  return repeat(4, (sizeId) => repeat(MATRICES, (matrixId) => toMatrix(sizeId, defaultList(sizeId, matrixId))));
}

/** 7.3.4 */
export function readScalingListData(reader: BitReader): ScalingFactors {
  const lists: ScalingList[][] = [[], [], [], []];
  for (const [sizeId, ofSize] of lists.entries()) {
    const step = sizeId === 3 ? 3 : 1;
    for (let matrixId = 0; matrixId < MATRICES; matrixId++) {
      if (matrixId % step !== 0) {
        // The 32x32 chroma matrices of 4:4:4 are those of 16x16, enlarged.
        ofSize.push(lists[2][matrixId]);
      } else if (reader.flag('scaling_list_pred_mode_flag')) {
        ofSize.push(readExplicitList(reader, sizeId));
      } else {
        const delta = reader.ue('scaling_list_pred_matrix_id_delta', matrixId / step);
        ofSize.push(delta === 0 ? defaultList(sizeId, matrixId) : ofSize[matrixId - delta * step]);
      }
    }
  }
  return lists.map((ofSize, sizeId) => ofSize.map((list) => toMatrix(sizeId, list)));
}

function readExplicitList(reader: BitReader, sizeId: number): ScalingList {
  const dc = sizeId > 1 ? reader.se('scaling_list_dc_coef_minus8', -7, 247) + 8 : 8;
  let nextCoef = dc;
  const coefficients = repeat(sizeId === 0 ? 16 : 64, () => {
    nextCoef = (nextCoef + reader.se('scaling_list_delta_coef', -128, 127) + 256) % 256;
    return inRange('ScalingList', nextCoef, 1, 255);
  });
  return { coefficients, dc };
}

/** 7.4.5, walking the up-right diagonal scan of 6.5.3. */
function toMatrix(sizeId: number, { coefficients, dc }: ScalingList): Uint8Array {
  const size = 4 << sizeId;
  const listSize = Math.min(size, 8);
  const ratio = size / listSize;
  const matrix = new Uint8Array(size * size);
  let next = 0;
  for (let diagonal = 0; diagonal < 2 * listSize - 1; diagonal++) {
    for (let y = Math.min(diagonal, listSize - 1), x = diagonal - y; y >= 0 && x < listSize; y--, x++) {
      const value = coefficients[next++];
      for (let row = y * ratio; row < (y + 1) * ratio; row++) {
        matrix.fill(value, row * size + x * ratio, row * size + (x + 1) * ratio);
      }
    }
  }
  if (sizeId > 1) matrix[0] = dc;
  return matrix;
}
