import { inRange, repeat } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import { MAX_DPB_SIZE } from './sub-layer-ordering.js';

/** How many pictures a reference picture set can hold, short-term and long-term together. */
export const MAX_REFERENCES = MAX_DPB_SIZE - 1;

export interface ShortTermRef {
  /** DeltaPocS0 or DeltaPocS1: from the current picture. */
  deltaPoc: number;
  usedByCurrPic: boolean;
}

export interface ShortTermRps {
  /** Earlier pictures, nearest first. */
  S0: ShortTermRef[];
  /** Later pictures, nearest first. */
  S1: ShortTermRef[];
}

const MAX_DELTA_MINUS1 = 2 ** 15 - 1;

/** 7.3.7. `earlier` holds the sets of the SPS that come before this one; for a slice header, all of them. */
export function readShortTermRps(reader: BitReader, earlier: ShortTermRps[], inSliceHeader: boolean): ShortTermRps {
  if (earlier.length > 0 && reader.flag('inter_ref_pic_set_prediction_flag')) {
    const delta_idx_minus1 = inSliceHeader ? reader.ue('delta_idx_minus1', earlier.length - 1) : 0;
    return readPredictedRps(reader, earlier[earlier.length - 1 - delta_idx_minus1]);
  }
  const num_negative_pics = reader.ue('num_negative_pics', MAX_REFERENCES);
  const num_positive_pics = reader.ue('num_positive_pics', MAX_REFERENCES - num_negative_pics);
  return { S0: readDeltas(reader, num_negative_pics, 's0'), S1: readDeltas(reader, num_positive_pics, 's1') };
}

function readDeltas(reader: BitReader, count: number, side: 's0' | 's1'): ShortTermRef[] {
  let deltaPoc = 0;
  return repeat(count, () => {
    deltaPoc += (side === 's0' ? -1 : 1) * (reader.ue(`delta_poc_${side}_minus1`, MAX_DELTA_MINUS1) + 1);
    return { deltaPoc, usedByCurrPic: reader.flag(`used_by_curr_pic_${side}_flag`) };
  });
}

/** 7.4.8. The order in which the standard collects the entries comes to sorting them by distance. */
function readPredictedRps(reader: BitReader, source: ShortTermRps): ShortTermRps {
  const sign = reader.flag('delta_rps_sign') ? -1 : 1;
  const deltaRps = sign * (reader.ue('abs_delta_rps_minus1', MAX_DELTA_MINUS1) + 1);
  const kept: ShortTermRef[] = [];
  for (const { deltaPoc } of [...source.S0, ...source.S1, { deltaPoc: 0 }]) {
    const usedByCurrPic = reader.flag('used_by_curr_pic_flag');
    if (usedByCurrPic || reader.flag('use_delta_flag')) kept.push({ deltaPoc: deltaPoc + deltaRps, usedByCurrPic });
  }
  kept.sort((a, b) => Math.abs(a.deltaPoc) - Math.abs(b.deltaPoc));
  const S0 = kept.filter(({ deltaPoc }) => deltaPoc < 0);
  const S1 = kept.filter(({ deltaPoc }) => deltaPoc > 0);
  inRange('NumDeltaPocs', S0.length + S1.length, 0, MAX_REFERENCES);
  return { S0, S1 };
}
