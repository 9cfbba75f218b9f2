import { repeat } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import type { Sps } from './sps.js';

export interface Weight {
  /** -128 to 127, or 128 where it is the neutral one. */
  weight: number;
  /** Already scaled to the bit depth, like o0 and o1 in 8.4.2.3. */
  offset: number;
}

export interface PredWeightTable {
  luma_log2_weight_denom: number;
  chroma_log2_weight_denom: number;
  /** By list, reference index and component. Where the stream gives no weight, the entry is the neutral one. */
  weights: [Weight, Weight, Weight][][];
}

/** 7.3.3.2 */
export function readPredWeightTable(reader: BitReader, sps: Sps, numRefIdxActive: number[]): PredWeightTable {
  const hasChroma = sps.ChromaArrayType !== 0;
  const denoms = {
    luma: reader.ue('luma_log2_weight_denom', 7),
    chroma: hasChroma ? reader.ue('chroma_log2_weight_denom', 7) : 0,
  };
  const depths = { luma: sps.BitDepthY, chroma: sps.BitDepthC };
  const readWeight = (kind: 'luma' | 'chroma', list: number, isCoded: boolean): Weight => ({
    weight: isCoded ? reader.se(`${kind}_weight_l${list}`, -128, 127) : 1 << denoms[kind],
    offset: isCoded ? reader.se(`${kind}_offset_l${list}`, -128, 127) << (depths[kind] - 8) : 0,
  });
  const weights = numRefIdxActive.map((count, list) =>
    repeat(count, (): [Weight, Weight, Weight] => {
      const luma = readWeight('luma', list, reader.flag(`luma_weight_l${list}_flag`));
      const isChromaCoded = hasChroma && reader.flag(`chroma_weight_l${list}_flag`);
      return [luma, readWeight('chroma', list, isChromaCoded), readWeight('chroma', list, isChromaCoded)];
    }),
  );
  return { luma_log2_weight_denom: denoms.luma, chroma_log2_weight_denom: denoms.chroma, weights };
}
