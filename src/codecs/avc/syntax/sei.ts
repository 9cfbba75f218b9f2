import { asciiAt } from '../../../base/bytes.js';
import { BitReader } from '../../../engine/bit-reader.js';
import { readSei } from '../../nal/sei-framing.js';
import { payloadReader } from './nal-unit.js';
import type { NalUnit } from './nal-unit.js';
import type { Sps } from './sps.js';

/** The SEI messages that we understand. */
export interface Sei {
  /** Decoding can start here. Pictures are right from the reference picture so many frame numbers on. */
  recovery_frame_cnt?: number;
  pic_struct?: number;
  preferred_transfer_characteristics?: number;
  /**
   * x264 names its build in a stream's first picture. Until build 151 it broke the standard in 4:4:4 with CABAC and
   * in lossless coding, and those streams decode only with the same mistakes.
   */
  isFromOldX264?: boolean;
}

/** Table D-1, as far as we tell its values apart. */
export enum PicStruct {
  TopField = 1,
  BottomField,
  TopBottom,
  BottomTop,
}

const USER_DATA_UNREGISTERED = 5;
const UUID_BYTES = 16;
const FIRST_SOUND_X264_BUILD = 151;

/** By payloadType (D.1.1). */
export const PAYLOADS: Record<number, (reader: BitReader, sps: Sps | undefined) => Sei> = {
  1: (reader, sps) => {
    const hrd = sps?.vui.hrds[0];
    if (hrd) {
      reader.u('cpb_removal_delay', hrd.cpbRemovalDelayLength);
      reader.u('dpb_output_delay', hrd.dpbOutputDelayLength);
    }
    return sps?.vui.pic_struct_present_flag ? { pic_struct: reader.u('pic_struct', 4) } : {};
  },
  6: (reader) => {
    const recovery_frame_cnt = reader.ue('recovery_frame_cnt', 65_535);
    reader.flag('exact_match_flag');
    reader.flag('broken_link_flag');
    reader.u('changing_slice_group_idc', 2);
    return { recovery_frame_cnt };
  },
  147: (reader) => ({ preferred_transfer_characteristics: reader.u('preferred_transfer_characteristics', 8) }),
};

function readEncoderName(payload: Uint8Array): Sei | undefined {
  const text = asciiAt(payload, UUID_BYTES, 24);
  const build = Number(/^x264 - core (\d+)/.exec(text)?.[1]);
  return build > 0 ? { isFromOldX264: build < FIRST_SOUND_X264_BUILD } : undefined;
}

/** 7.3.2.3, for the SEI units of one picture. Without its `sps`, the picture timing is not read. */
export function parseSei(units: NalUnit[], sps?: Sps): Sei {
  const read = (type: number, payload: Uint8Array): Sei | undefined =>
    type === USER_DATA_UNREGISTERED ? readEncoderName(payload) : PAYLOADS[type]?.(new BitReader(payload), sps);
  return Object.assign({}, ...units.map((nal) => readSei(payloadReader(nal), read)));
}
