import { repeat } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import type { Sps } from './sps.js';

export interface Weight {
  /** LumaWeightLX or ChromaWeightLX: -128 to 255. */
  weight: number;
  /** Already scaled to the bit depth, like o0 and o1 in 8.5.3.3.4.3. */
  offset: number;
}

export interface PredWeightTable {
  luma_log2_weight_denom: number;
  ChromaLog2WeightDenom: number;
  /** By list, reference index and cIdx. Where the stream gives no weight, the entry is the neutral one. */
  weights: [Weight, Weight, Weight][][];
}

/** 7.3.6.3 and 7.4.7.3 */
export function readPredWeightTable(reader: BitReader, sps: Sps, numRefIdxActive: number[]): PredWeightTable {
  const hasChroma = sps.chroma_format_idc !== 0;
  const lumaDenom = reader.ue('luma_log2_weight_denom', 7);
  const chromaDenom =
    lumaDenom + (hasChroma ? reader.se('delta_chroma_log2_weight_denom', -lumaDenom, 7 - lumaDenom) : 0);
  const weights = numRefIdxActive.map((count, list) => {
    const lumaFlags = repeat(count, () => reader.flag(`luma_weight_l${list}_flag`));
    const chromaFlags = repeat(count, () => hasChroma && reader.flag(`chroma_weight_l${list}_flag`));
    return repeat(count, (i): [Weight, Weight, Weight] => [
      lumaFlags[i] ? readLumaWeight(reader, sps, list, lumaDenom) : neutral(lumaDenom),
      chromaFlags[i] ? readChromaWeight(reader, sps, list, chromaDenom) : neutral(chromaDenom),
      chromaFlags[i] ? readChromaWeight(reader, sps, list, chromaDenom) : neutral(chromaDenom),
    ]);
  });
  return { luma_log2_weight_denom: lumaDenom, ChromaLog2WeightDenom: chromaDenom, weights };
}

function neutral(log2Denom: number): Weight {
  return { weight: 1 << log2Denom, offset: 0 };
}

/** WpOffsetBdShift and WpOffsetHalfRange (7.4.3.2.2) */
function offsetScale(sps: Sps, bitDepth: number): { shift: number; halfRange: number } {
  const precision = sps.high_precision_offsets_enabled_flag ? bitDepth : 8;
  return { shift: bitDepth - precision, halfRange: 1 << (precision - 1) };
}

function readLumaWeight(reader: BitReader, sps: Sps, list: number, log2Denom: number): Weight {
  const { shift, halfRange } = offsetScale(sps, sps.BitDepthY);
  return {
    weight: (1 << log2Denom) + reader.se(`delta_luma_weight_l${list}`, -128, 127),
    offset: reader.se(`luma_offset_l${list}`, -halfRange, halfRange - 1) << shift,
  };
}

function readChromaWeight(reader: BitReader, sps: Sps, list: number, log2Denom: number): Weight {
  const { shift, halfRange } = offsetScale(sps, sps.BitDepthC);
  const weight = (1 << log2Denom) + reader.se(`delta_chroma_weight_l${list}`, -128, 127);
  const delta = reader.se(`delta_chroma_offset_l${list}`, -4 * halfRange, 4 * halfRange - 1);
  const offset = halfRange + delta - ((halfRange * weight) >> log2Denom);
  return { weight, offset: Math.max(-halfRange, Math.min(halfRange - 1, offset)) << shift };
}
